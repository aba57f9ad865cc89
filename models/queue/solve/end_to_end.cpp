#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "models/queue/solve/chain/passage_time.hpp"
#include "models/queue/solve/quantiles.hpp"
#include "models/queue/solve/solver.hpp"
#include "models/queue/solve/visits.hpp"

namespace relsim::queue {
namespace {

/// The stations to which a source's items can go next from this one.
std::vector<std::size_t> next_for(const Spec& spec, const Source& source, std::size_t station) {
  std::vector<std::size_t> next;
  for (std::size_t leg = 1; leg < source.route.size(); ++leg) {
    if (source.route[leg - 1] == station) next.push_back(source.route[leg]);
  }
  if (!source.route.empty()) return next;
  for (const Route& route : spec.stations[station].next) next.push_back(route.to);
  return next;
}

/// Whether no item, nor what it does to others, can overtake another: one way at most leads from
/// any of these stations to another, and none back to itself.
bool is_free_of_overtaking(const Spec& spec, const std::vector<std::size_t>& stations) {
  for (const std::size_t start : stations) {
    std::vector<int> ways(spec.stations.size());
    for (std::vector<std::size_t> open{start}; !open.empty();) {
      const std::size_t station = open.back();
      open.pop_back();
      if (++ways[station] > 2) continue;
      const std::vector<std::size_t>& next = spec.stations[station].successors;
      open.insert(open.end(), next.begin(), next.end());
    }
    if (std::ranges::any_of(stations, [&](std::size_t end) { return ways[end] > 1; })) return false;
  }
  return true;
}

std::string joined(const std::set<std::string>& methods) {
  constexpr std::size_t max_named = 3;
  if (methods.size() > max_named) return "the sum over the stations";
  return fmt::format("{}", fmt::join(methods, "; "));
}

}  // namespace

/// The sojourns along such a path are independent (Reich, Burke, Walrand and Varaiya). Only its
/// first and its last station may have several servers.
std::optional<Exact> Solver::tail_along_path(const Measure& measure) {
  const Source& source = plain_.sources[*measure.source];
  const std::vector<std::size_t> stations = measure.stations(plain_);
  const auto is_fit = [&](std::size_t index) {
    const Station& station = plain_.stations[index];
    const std::optional<PoissonFeed>& feed = feeds_[index];
    const bool is_at_an_end = index == source.to || next_for(plain_, source, index).empty();
    return feed && feed->by_source && feed->is_node && !station.bandwidth &&
           station.service.exponential_rate() && is_first_come_first_served(station) &&
           (station.servers == 1 || is_at_an_end);
  };
  if (!std::ranges::all_of(stations, is_fit) || !is_free_of_overtaking(plain_, stations)) {
    return std::nullopt;
  }
  // Each station has a state for the wait and one for the service.
  const auto end = static_cast<StateIndex>(2 * stations.size());
  const auto enter = [&](std::size_t index, double rate, std::vector<Transition>& row) {
    const auto state =
        static_cast<StateIndex>(2 * (std::ranges::find(stations, index) - stations.begin()));
    const Exact waits = by_formulas({Metric::wait_exceeds, index}).value();
    row.insert(row.end(), {{state, rate * waits.value}, {state + 1, rate * *waits.complement}});
  };
  Chain path;
  for (const std::size_t index : stations) {
    const Station& station = plain_.stations[index];
    const double rate = *station.service.exponential_rate();
    const double spare = station.greatest_throughput() - station.traffic.total();
    path.add_state({{path.size() + 1, station.servers == unlimited ? rate : spare}});
    std::vector<Transition> row;
    if (source.route.empty()) {
      for (const Route& route : station.next) enter(route.to, rate * route.probability, row);
      row.push_back({end, rate * station.leaving});
    } else if (const auto next = next_for(plain_, source, index); !next.empty()) {
      enter(next.front(), rate, row);
    } else {
      row.push_back({end, rate});
    }
    path.add_state(row);
  }
  path.add_state(std::vector<Transition>());
  std::vector<Transition> first;
  enter(source.to, 1, first);
  Distribution initial(end + 1);
  for (const auto& [state, chance] : first) initial[state] = chance;
  std::vector<bool> ends(end + 1);
  ends[end] = true;
  PassageTime time(std::move(path), initial, ends, ends, Weights(end + 1, 1), deadline_);
  constexpr const char* method = "independent sojourns in a Jackson network";
  if (measure.traits().is_probability()) return Exact::of(time.exceeds(measure.argument), method);
  return Exact{time_quantile([&](double t) { return time.exceeds(t); }, measure.argument,
                             time.mean(), deadline_),
               method};
}

/// Little's law, for a source that loses no item.
Exact Solver::sum_of_sojourns(const Measure& measure, const Visits& visits) {
  double sum = 0;
  std::set<std::string> methods;
  for (const std::size_t station : measure.stations(plain_)) {
    const Exact visit = exact_value({Metric::sojourn, station, measure.source});
    sum += visits.to[station] * visit.value;
    methods.insert(visit.method);
  }
  return {sum, joined(methods)};
}

/// Items may be lost or give up only at stations after which they would leave anyway.
std::optional<Exact> Solver::sum_of_losses(const Measure& measure, const Visits& visits) {
  const Source& source = plain_.sources[*measure.source];
  Probability loss{0, 0};
  std::set<std::string> methods;
  for (const std::size_t index : measure.stations(plain_)) {
    const Station& station = plain_.stations[index];
    if (!station.traffic.exact || plain_.overloaded(station)) return std::nullopt;
    const bool is_last = next_for(plain_, source, index).empty();
    if (!station.is_bounded()) {
      const bool ends_route = !source.route.empty() && source.route.back() == index;
      loss.no += source.route.empty() ? visits.to[index] * station.leaving : ends_route ? 1 : 0;
      continue;
    }
    const std::optional<Exact> here =
        is_last ? by_formulas({Metric::source_loss, index, measure.source}) : std::nullopt;
    if (!here) return std::nullopt;
    loss.yes += visits.to[index] * here->value;
    loss.no += visits.to[index] * *here->complement;
    methods.insert(here->method);
  }
  const std::string method = methods.empty() ? "traffic equations" : joined(methods);
  if (measure.metric == Metric::source_loss) return Exact::of(loss, method);
  return Exact{source.arrivals.item_rate() * loss.no, method};
}

std::optional<Exact> Solver::from_end_to_end(const Measure& measure) {
  const Source& source = plain_.sources[*measure.source];
  const std::vector<std::size_t> stations = measure.stations(plain_);
  const std::optional<Visits> visits = visits_of(plain_, *measure.source, stations, deadline_);
  if (!visits || visits->sent == 0) return std::nullopt;
  if (measure.traits().subject == MeasureTraits::Subject::waits &&
      next_for(plain_, source, source.to).empty()) {
    if (auto exact = by_formulas(measure)) return exact;
  }
  if (measure.traits().needs_each_wait()) return tail_along_path(measure);
  if (measure.metric != Metric::source_sojourn && !source.arrivals.is_closed) {
    return sum_of_losses(measure, *visits);
  }
  const auto can_lose = [&](std::size_t index) { return plain_.stations[index].is_bounded(); };
  if (measure.metric == Metric::source_loss || std::ranges::any_of(stations, can_lose)) {
    return std::nullopt;
  }
  try {
    Exact exact = sum_of_sojourns(measure, *visits);
    if (measure.metric == Metric::source_sojourn) return exact;
    if (!source.arrivals.phases.empty()) return std::nullopt;
    exact.value =
        static_cast<double>(source.arrivals.count) / (source.arrivals.gap.mean() + exact.value);
    return exact;
  } catch (const NoExact&) {
    return std::nullopt;  // A tagged item needs a smaller chain than a marked source.
  }
}

}  // namespace relsim::queue
