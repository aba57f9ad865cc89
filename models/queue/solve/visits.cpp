#include "models/queue/solve/visits.hpp"

#include <algorithm>

#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::queue {

std::optional<Visits> visits_of(const Spec& spec, std::size_t source,
                                const std::vector<std::size_t>& stations,
                                const Deadline& deadline) {
  const Source& from = spec.sources[source];
  if (!from.choices.empty()) return std::nullopt;
  Visits visits{std::vector<double>(spec.stations.size()), 1};
  if (!from.route.empty()) {
    for (const std::size_t station : from.route) ++visits.to[station];
    return visits;
  }
  // One item goes round and round, and its source is the last state.
  const auto outside = static_cast<StateIndex>(stations.size());
  const auto state_of = [&](std::size_t station) {
    const auto found = std::lower_bound(stations.begin(), stations.end(), station);
    return found != stations.end() && *found == station
               ? static_cast<StateIndex>(found - stations.begin())
               : outside;
  };
  Chain routing;
  for (const std::size_t station : stations) {
    std::vector<Transition> row{{outside, spec.stations[station].leaving}};
    for (const Route& route : spec.stations[station].next) {
      row.push_back({state_of(route.to), route.probability});
    }
    routing.add_state(row);
  }
  routing.add_state({{state_of(from.to), 1}});
  const Distribution start = starting_in(outside, outside + 1);
  if (closed_classes(routing, start).size() != 1) return std::nullopt;
  const Distribution shares = long_run(routing, start, deadline);
  visits.sent = shares.back() > 0 ? 1 : 0;
  for (std::size_t state = 0; state < stations.size(); ++state) {
    visits.to[stations[state]] = shares[state] / (shares.back() > 0 ? shares.back() : 1);
  }
  return visits;
}

}  // namespace relsim::queue
