#include "models/queue/solve/profile.hpp"

#include <algorithm>

#include "sim/exact/integrate.hpp"

namespace relsim::queue {
namespace {

using Number = std::optional<double>;

Number sum(Number a, Number b) { return a && b ? Number(*a + *b) : std::nullopt; }
Number product(Number a, Number b) { return a && b ? Number(*a * *b) : std::nullopt; }

double wait_quantile(const Profile& profile, double level, double guess, const Deadline& deadline) {
  const auto surplus = [&](double t) {
    const Probability tail = profile.wait_exceeds(t);
    return level > 0.5 ? (1 - level) - tail.yes : tail.no - level;
  };
  return surplus(0) >= 0 ? 0 : first_crossing(surplus, guess, deadline);
}

Number mean_in(const Profile& profile, const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  const double service = station.clocked() ? 0 : station.service.mean();
  const auto by_littles_law = [&](Number given, Number time) {
    return given || station.breakdown ? given : product(profile.throughput, time);
  };
  Number wait = profile.wait;
  if (measure.source) {
    wait = profile.wait_of ? Number(profile.wait_of(spec.sources[*measure.source])) : std::nullopt;
  }
  const Number busy = by_littles_law(profile.busy_servers, service);
  const Number queued = by_littles_law(profile.queue_length, wait);
  switch (measure.metric) {
    case Metric::throughput:
      return profile.throughput;
    case Metric::busy_servers:
      return busy;
    case Metric::utilization:
      return station.clocked() ? product(profile.throughput, station.service.mean())
                               : product(busy, 1 / static_cast<double>(station.servers));
    case Metric::queue_length:
      return queued;
    case Metric::in_system:
      return queued && busy ? *queued + *busy : product(profile.throughput, sum(wait, service));
    case Metric::wait:
      return wait;
    case Metric::sojourn:
      return sum(wait, service);
    case Metric::wait_offered:
      return product(wait, profile.loss ? profile.loss->no : 1);
    default:
      return std::nullopt;
  }
}

}  // namespace

Profile profile_of_items(std::string method, const Station& station, Counts items,
                         Probability loss) {
  Profile profile{std::move(method), loss, station.traffic.total() * loss.no};
  profile.wait = static_cast<double>(items.mean_beyond(station.servers) / *profile.throughput);
  profile.state = [items = std::move(items)](std::int64_t count) { return items.is(count); };
  return profile;
}

void add_markov_wait_tail(Profile& profile, const Station& station, const Counts& found) {
  if (!station.serves_in_turn()) return;
  profile.wait_exceeds =
      [stages = found.within(0, station.capacity() - 1).plus(1 - station.servers),
       rate = station.greatest_throughput()](double t) { return stages_outlast(stages, rate, t); };
}

std::optional<Exact> value_in(const Profile& profile, const Spec& spec, const Measure& measure,
                              const Deadline& deadline) {
  switch (measure.metric) {
    case Metric::loss:
      if (!profile.loss || measure.source) return std::nullopt;
      return Exact::of(*profile.loss, profile.method);
    case Metric::state:
      if (!profile.state) return std::nullopt;
      return Exact::of(profile.state(measure.items()), profile.method);
    case Metric::wait_exceeds:
      if (!profile.wait_exceeds) return std::nullopt;
      return Exact::of(profile.wait_exceeds(measure.argument), profile.method);
    case Metric::wait_quantile: {
      if (!profile.wait_exceeds) return std::nullopt;
      const double guess = spec.stations[measure.station].service.mean();
      return Exact{wait_quantile(profile, measure.argument, guess, deadline), profile.method};
    }
    default: {
      const Number mean = mean_in(profile, spec, measure);
      return mean ? std::optional(Exact{*mean, profile.method}) : std::nullopt;
    }
  }
}

}  // namespace relsim::queue
