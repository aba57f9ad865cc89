#include "models/queue/response.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

using enum Trend;

/// What an input is to the station that is measured.
enum class Lever { none, cell, places, servers, service_time, gap, other };

struct Pull {
  Lever lever;
  Trend direction = rising;  ///< A rate shortens the time.
};

/// For a key that stretches every draw of a law alike, and leaves its family as it is.
Pull stretch(Lever lever, const Law& law, const Input& input) {
  const std::string& key = input.path.back();
  const bool has_other_keys = std::ranges::count(input.siblings, "shift") > 0 ||
                              std::ranges::count(input.siblings, "sd") > 0;
  const bool is_scale = key == "mean" || key == "scale" || key == "value" || key == "rate";
  if (input.path.size() != 4 || !is_scale || has_other_keys || law.shift() != 0)
    return {Lever::other};
  return {lever, key == "rate" ? falling : rising};
}

Pull pull_of(const Spec& spec, std::size_t measured, const Input& input) {
  const std::vector<std::string>& path = input.path;
  // A route that is closed in this design may be open in another.
  if (path.size() < 3 || path[2] == "next") return {Lever::other};
  const Station& station = spec.stations[measured];
  const std::vector<std::size_t> upstream = spec.upstream_of({measured});
  if (path[0] == "sources") {
    const Source& source = *std::ranges::find(spec.sources, path[1], &Source::name);
    if (!std::ranges::binary_search(upstream, source.to)) return {Lever::none};
    const bool is_direct = source.to == measured && path[2] == "every";
    return is_direct ? stretch(Lever::gap, source.every, input) : Pull{Lever::other};
  }
  if (path[1] != station.name) {
    const auto is_it = [&](std::size_t index) { return spec.stations[index].name == path[1]; };
    return {path[2] != "cell" && std::ranges::any_of(upstream, is_it) ? Lever::other : Lever::none};
  }
  if (path[2] == "cell") return {Lever::cell};
  if (path[2] == "places") return {Lever::places};
  if (path[2] == "servers") return {Lever::servers};
  return path[2] == "service" ? stretch(Lever::service_time, station.service, input)
                              : Pull{Lever::other};
}

bool is_on_a_loop(const Spec& spec, std::size_t station) {
  return std::ranges::binary_search(spec.upstream_of(spec.stations[station].feeders), station);
}

bool is_markov(const Spec& spec, const Station& station) {
  const auto is_poisson = [&](std::size_t source) {
    return spec.sources[source].batch == 1 && spec.sources[source].every.exponential_rate();
  };
  return station.feeders.empty() && std::ranges::all_of(station.sources, is_poisson) &&
         station.service.exponential_rate();
}

/// For any arrivals, more room or more servers admit more (Sonderman; Berger and Whitt).
Trend trend_of_loss(const Spec& spec, const Station& station, Lever lever) {
  if (lever == Lever::places || lever == Lever::servers) return falling;
  if (lever == Lever::service_time) return station.service.exponential_rate() ? rising : unknown;
  return is_markov(spec, station) ? falling : unknown;
}

/// With unlimited places, by the recursion of Kiefer and Wolfowitz. For M/M/c/m, by the ratios of
/// successive states.
Trend trend_of_waiting(const Spec& spec, const Station& station, Metric metric, Lever lever) {
  if (station.clocked() || !station.serves_in_turn()) return unknown;
  if (station.places != unlimited && !is_markov(spec, station)) return unknown;
  switch (lever) {
    case Lever::servers:
      return metric == Metric::in_system && station.places != unlimited ? unknown : falling;
    case Lever::gap:
      return is_markov(spec, station) || (station.feeders.empty() && station.sources.size() == 1)
                 ? falling
                 : unknown;
    default:
      return rising;
  }
}

Trend trend_of(const Spec& spec, const Measure& measure, Lever lever) {
  const Station& station = spec.stations[measure.station];
  const bool adds_room = lever == Lever::places || lever == Lever::servers;
  if (measure.metric == Metric::memory) return adds_room || lever == Lever::cell ? rising : flat;
  if (lever == Lever::none || lever == Lever::cell) return flat;
  const bool interrupts = station.order == Order::preemptive && !station.service.exponential_rate();
  if (measure.source || station.breakdown || interrupts || is_on_a_loop(spec, measure.station)) {
    return unknown;
  }
  switch (measure.metric) {
    case Metric::loss:
      return trend_of_loss(spec, station, lever);
    case Metric::throughput:
    case Metric::busy_servers:
      return adds_room ? rising : unknown;
    case Metric::utilization:
      if (lever == Lever::places) return rising;
      return lever == Lever::servers && station.places == unlimited ? falling : unknown;
    case Metric::queue_length:
    case Metric::in_system:
    case Metric::wait:
    case Metric::sojourn:
    case Metric::wait_exceeds:
    case Metric::wait_quantile:
      return trend_of_waiting(spec, station, measure.metric, lever);
    default:
      return unknown;
  }
}

}  // namespace

Response response_of(const Spec& spec, const Measure& measure, std::span<const Input> inputs) {
  Response response;
  if (measure.metric == Metric::wait_exceeds) response.argument = falling;
  if (measure.metric == Metric::wait_quantile) response.argument = rising;
  for (const Input& input : inputs) {
    const Pull pull = pull_of(spec, measure.station, input);
    // It may turn the station into one of another kind, for which nothing here holds.
    if (pull.lever == Lever::other && (measure.metric != Metric::memory || input.path.empty())) {
      response.trends.assign(inputs.size(), unknown);
      break;
    }
    response.trends.push_back(chained(trend_of(spec, measure, pull.lever), pull.direction));
  }
  return response;
}

}  // namespace relsim::queue
