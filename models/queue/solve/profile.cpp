#include "models/queue/solve/profile.hpp"

#include <algorithm>

#include "models/queue/solve/quantiles.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::queue {
namespace {

using Number = std::optional<double>;

Number sum(Number a, Number b) { return a && b ? Number(*a + *b) : std::nullopt; }
Number product(Number a, Number b) { return a && b ? Number(*a * *b) : std::nullopt; }

const Law& service_of(const Station& station, const Measure& measure) {
  return measure.source ? station.service_for(*measure.source) : station.service;
}

Number mean_in(const Profile& profile, const Station& station, const Measure& measure) {
  const double service =
      station.clocked() ? 0 : profile.service.value_or(service_of(station, measure).mean());
  const auto by_littles_law = [&](Number given, Number time) {
    return given || station.breakdown ? given : product(profile.throughput, time);
  };
  const Number wait = profile.wait;
  const Number busy = by_littles_law(profile.busy_servers, service);
  const Number queued = by_littles_law(profile.queue_length, wait);
  switch (measure.metric) {
    case Metric::throughput:
      return profile.throughput;
    case Metric::busy_servers:
      return busy;
    case Metric::utilization:
      return station.clocked() ? product(profile.throughput, station.service.mean())
                               : product(busy, 1 / station.mean_servers());
    case Metric::queue_length:
      return queued;
    case Metric::in_system:
      return queued && busy ? *queued + *busy : product(profile.throughput, sum(wait, service));
    case Metric::wait:
      return wait;
    case Metric::sojourn:
      return sum(wait, service * (profile.patience ? profile.patience->abandoned.no : 1));
    case Metric::source_sojourn:
      return sum(profile.patience ? profile.patience->wait_if_served : wait, service);
    case Metric::wait_offered:
      return product(wait, profile.loss ? profile.loss->no : 1);
    default:
      return std::nullopt;
  }
}

/// The tail of the wait, or of the wait and the service of an item that is served.
Profile::Tail tail_in(const Profile& profile, const Spec& spec, const Measure& measure,
                      const Deadline& deadline) {
  const Station& station = spec.stations[measure.station];
  if (!measure.traits().includes_service) return profile.wait_exceeds;
  const Profile::Tail& wait =
      profile.patience ? profile.patience->wait_if_served_exceeds : profile.wait_exceeds;
  if (!wait || station.clocked()) return wait;
  // Small items get in more often, and the law of a trace's sizes only sums them up.
  if (station.bandwidth &&
      (station.byte_capacity || spec.sources[*measure.source].arrivals.trace)) {
    return nullptr;
  }
  return [&wait, &service = service_of(station, measure), &deadline](double t) {
    // A service that ends at t but for rounding does not exceed it.
    const auto tail_after = [&](double own) {
      return own > t * (1 + 1e-12) ? Probability{1, 0} : wait(std::max(0.0, t - own));
    };
    const auto mean_of = [&](double Probability::*side) {
      return expectation(
          service, [&](double own) { return tail_after(own).*side; }, {t}, deadline, 1e-11);
    };
    const double yes = mean_of(&Probability::yes);
    return Probability{yes, yes < 0.5 ? 1 - yes : mean_of(&Probability::no)};
  };
}

std::optional<Probability> probability_in(const Profile& profile, const Station& station,
                                          const Measure& measure) {
  const std::optional<Probability> loss = station.can_fill() ? profile.loss : Probability{};
  switch (measure.metric) {
    case Metric::loss:
      return profile.loss;
    case Metric::byte_loss:
      return profile.byte_loss;
    case Metric::source_loss:
      if (!station.patience) return loss;
      [[fallthrough]];
    case Metric::abandoned:
      return profile.patience ? std::optional(profile.patience->abandoned) : std::nullopt;
    case Metric::state:
      return profile.state ? std::optional(profile.state(measure.items())) : std::nullopt;
    case Metric::service_level: {
      if (profile.patience) return profile.patience->service_level(measure.argument);
      if (loss && station.order == Order::shared) return loss->opposite();
      if (!loss || !profile.wait_exceeds) return std::nullopt;
      const Probability late = profile.wait_exceeds(measure.argument);
      return Probability{loss->no * late.no, loss->yes + loss->no * late.yes};
    }
    default:
      return std::nullopt;
  }
}

}  // namespace

bool is_first_come_first_served(const Station& station) {
  return station.serves_in_turn() && station.order != Order::shared;
}

bool interrupts(const Station& station) {
  return station.order == Order::preemptive && station.ranks_items();
}

Profile profile_of_items(std::string method, const Station& station, Counts items,
                         Probability loss) {
  Profile profile{std::move(method), loss, station.traffic.total() * loss.no};
  profile.wait = static_cast<double>(items.mean_beyond(station.servers) / *profile.throughput);
  profile.state = [items = std::move(items)](std::int64_t count) { return items.is(count); };
  return profile;
}

void add_markov_wait_tail(Profile& profile, const Station& station, const Counts& found) {
  if (!is_first_come_first_served(station)) return;
  profile.wait_exceeds =
      [stages = found.within(0, station.capacity() - 1).plus(1 - station.servers),
       rate = station.greatest_throughput()](double t) { return stages_outlast(stages, rate, t); };
}

void add_shared_waits(Profile& profile, const Station& station) {
  if (station.order != Order::shared) return;
  profile.of_source = [&station, loss = profile.loss, wait = *profile.wait](std::size_t source) {
    return Profile{.loss = loss,
                   .wait = wait * station.service_for(source).mean() / station.service.mean()};
  };
}

std::optional<Exact> value_in(const Profile& profile, const Spec& spec, const Measure& measure,
                              const Deadline& deadline) {
  const Station& station = spec.stations[measure.station];
  const MeasureTraits traits = measure.traits();
  if (traits.needs_each_wait()) {
    const Profile::Tail tail = tail_in(profile, spec, measure, deadline);
    if (!tail) return std::nullopt;
    if (traits.is_probability()) return Exact::of(tail(measure.argument), profile.method);
    return Exact{time_quantile(tail, measure.argument, station.service.mean(), deadline),
                 profile.method};
  }
  if (measure.metric == Metric::in_system_quantile) {
    if (!profile.state) return std::nullopt;
    return Exact{count_quantile(profile.state, measure.argument, deadline), profile.method};
  }
  if (traits.is_probability()) {
    const std::optional<Probability> chance = probability_in(profile, station, measure);
    return chance ? std::optional(Exact::of(*chance, profile.method)) : std::nullopt;
  }
  const Number mean = mean_in(profile, station, measure);
  return mean ? std::optional(Exact{*mean, profile.method}) : std::nullopt;
}

}  // namespace relsim::queue
