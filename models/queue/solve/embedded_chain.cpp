#include <algorithm>
#include <cmath>

#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/level_crossing.hpp"

namespace relsim::queue {
namespace {

/// After Franx: an item waits beyond t if, of those queued a while before it came and those that
/// came since, too many are ahead of it to be gone by then.
Probability constant_service_tail(const Counts& items, double rate, double service, double t) {
  const double services = std::floor(t / service) + 1;
  if (services > static_cast<double>(items.last())) return {0, 1};
  const Counts since = Counts::poisson(rate * std::max(0.0, services * service - t));
  ExtendedRange yes = 0;
  ExtendedRange no = 0;
  for (std::int64_t came = since.first(); came <= since.last(); ++came) {
    const std::int64_t needed = static_cast<std::int64_t>(services) - came;
    yes += since.at(came) * (needed > 0 ? items.at_least(needed + 1) : 1);
    no += since.at(came) * (needed > 0 ? items.below(needed + 1) : 0);
  }
  return probability_of(yes, no);
}

/// An arrival that finds n items waits beyond t if n services less the part that is done take that
/// long. This is in doubt for just one n, where it must come early enough in the service under way.
/// `items` is the law of M/D/1/m; a clock has no idle state.
Probability limited_constant_service_tail(const Counts& items, const Station& station, double t) {
  const double rate = station.traffic.total();
  const double service = station.service.mean();
  const Counts found = items.within(0, station.places);
  const ExtendedRange at_once = station.clocked() ? 0 : found.at(0);
  const double services = std::floor(t / service) + 1;
  if (services > static_cast<double>(found.last())) return {0, 1};
  const auto doubtful = static_cast<std::int64_t>(services);
  const Counts early = Counts::poisson(rate * std::max(0.0, services * service - t));
  const Counts whole = Counts::poisson(rate * service);
  ExtendedRange yes = found.at_least(doubtful + 1);
  ExtendedRange no = at_once;
  for (std::int64_t first = std::max<std::int64_t>(1, found.first()); first <= doubtful; ++first) {
    const ExtendedRange starts = found.at(first) + (first == 1 ? found.at(0) : 0);
    const std::int64_t needed = doubtful - first + 1;
    yes += starts * early.at_least(needed);
    no += starts * std::max(0.0L, whole.at_least(needed) - early.at_least(needed));
    if (first < doubtful) no += found.at(first);
  }
  return probability_of(yes, no);
}

Profile unlimited_places_profile(const IsolatedStation& isolated, std::string method) {
  const Station& station = isolated.station;
  const Deadline& deadline = isolated.deadline;
  const double rate = station.traffic.total();
  Profile profile{std::move(method)};
  // Below the last place, the states stand in the same ratios whatever the number of places.
  profile.state = [&station, &deadline, rate](std::int64_t count) {
    const ExtendedRange load = station.load();
    if (count == 0 && !station.clocked()) return probability_of(1 - load, load);
    const std::int64_t level = station.clocked() ? count + 1 : count;
    const Counts items = single_server_items(station.service, rate, level, deadline);
    const ExtendedRange share =
        items.at(level) / items.at(0) * (1 - load) / (station.clocked() ? load : 1);
    return probability_of(share, 1 - share);
  };
  if (station.service.constant_value() && !station.clocked() && station.serves_in_turn()) {
    profile.wait_exceeds = [&station, &deadline, rate,
                            items = std::optional<Counts>()](double t) mutable {
      if (!items) items = single_server_items(station.service, rate, max_counts, deadline);
      return constant_service_tail(*items, rate, station.service.mean(), t);
    };
  }
  return profile;
}

std::optional<Profile> embedded_chain_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  const bool favours_a_service = station.ranks_items() && !station.service_of.empty();
  if (!isolated.poisson || interrupts(station) || favours_a_service ||
      isolated.spec.overloaded(station)) {
    return std::nullopt;
  }
  std::string kind = station.service.constant_value() ? "M/D/1" : "M/G/1";
  if (station.finite()) kind += "/m";
  std::string method =
      isolated.named((station.clocked() ? "clocked buffer" : kind) + ", level crossing");
  if (!station.finite()) return unlimited_places_profile(isolated, std::move(method));

  const auto find_items = [&station, &deadline = isolated.deadline] {
    return single_server_items(station.service, station.traffic.total(), station.places, deadline);
  };
  Counts items = find_items();
  // Between two ticks, a buffer fills just as the waiting places of M/D/1/m do during a service.
  if (station.clocked()) items = items.within(1, station.places + 1).plus(-1);
  const Probability loss = items.is(station.capacity());
  Profile profile = profile_of_items(std::move(method), station, std::move(items), loss);
  if (station.service.constant_value() && station.serves_in_turn()) {
    profile.wait_exceeds = [&station, find_items,
                            found = std::optional<Counts>()](double t) mutable {
      if (!found) found = find_items();
      return limited_constant_service_tail(*found, station, t);
    };
  }
  return profile;
}

}  // namespace

constexpr StationFormula embedded_chain{
    {"level crossing at departures", any_service.with({Feature::clock, Feature::finite_capacity})},
    embedded_chain_profile};

}  // namespace relsim::queue
