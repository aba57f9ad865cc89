#include <algorithm>
#include <cmath>

#include "models/queue/simulate/simulate.hpp"

namespace relsim::queue {
namespace {

/// A far quantile stands in for a heavy tail. An exponential time is exceeded with this chance
/// after 13.8 means, so that dividing by 14 leaves a light tail to be judged by its mean.
constexpr double far_tail_chance = 1e-6;
constexpr double means_in_far_tail = 14;
/// At a load of just 1 the formula gives no finite time, so it is cut at this many services.
constexpr double max_services_when_overloaded = 1e6;
/// A Poisson source is given the mean length of the gap that covers a random instant, in mean gaps
/// of the station's whole traffic.
constexpr double poisson_gaps = 2;

double square(double value) { return value * value; }

/// The relaxation time of a stream of such times: the mean of the time that covers a random
/// instant, or a good part of a far quantile if the tail is heavy.
double renewal_relaxation(const Law& law) {
  if (law.mean() == 0) return 0;
  return std::max(law.mean() * (1 + variability(law)),
                  law.time_survived_with(far_tail_chance) / means_in_far_tail);
}

template <class Phase>
double schedule_relaxation(const std::vector<Phase>& phases) {
  double sum = 0;
  for (const Phase& phase : phases) sum += renewal_relaxation(phase.lasts);
  return sum;
}

/// The time in which a source that is not a plain renewal process forgets its start.
double source_relaxation(const ArrivalProcess& arrivals) {
  const std::vector<SourcePhase>& phases = arrivals.phases;
  double own = arrivals.trace   ? arrivals.repeat_every
               : phases.empty() ? renewal_relaxation(arrivals.gap)
                                : schedule_relaxation(phases);
  if (phases.size() == 2 && phases[0].lasts.exponential_rate() &&
      phases[1].lasts.exponential_rate()) {
    // On and off are forgotten within the shorter of them, but a run must also see some bursts.
    own = std::max(std::min(phases[0].lasts.mean(), phases[1].lasts.mean()),
                   arrivals.mean_cycle() / static_cast<double>(arrivals.count));
  }
  // A warm-up lasts four of these times, and must cover the wait for the first arrival.
  const double first = arrivals.first   ? arrivals.first->time_survived_with(far_tail_chance)
                       : arrivals.trace ? arrivals.trace->times().front()
                                        : 0;
  return own + first / 3;
}

/// The share of a source's rate that comes straight to a station.
double share_sent_to(const Spec& spec, std::size_t index, const Station& station) {
  const Source& source = spec.sources[index];
  if (source.choices.empty() && !source.arrivals.is_closed) return 1;
  return std::min(1.0, station.traffic.by_source[index] / source.arrivals.item_rate());
}

/// The longest queue that its room and, where only populations come, their sizes allow.
double longest_queue(const Spec& spec, const Station& station) {
  double items = station.traffic.by_source.empty() ? HUGE_VAL : 0;
  for (std::size_t index = 0; index < station.traffic.by_source.size(); ++index) {
    const ArrivalProcess& arrivals = spec.sources[index].arrivals;
    if (station.traffic.by_source[index] == 0) continue;
    items += arrivals.is_closed ? static_cast<double>(arrivals.count) : HUGE_VAL;
  }
  return std::min(items, station.room_to_wait());
}

/// The variance, per unit of time, of the items that come less the items that could be served.
/// Items from other stations count as `burstiness` times as variable as a Poisson stream.
double diffusion(const Spec& spec, const Station& station, double burstiness) {
  double variance = 0;
  double routed = station.traffic.total();
  for (const std::size_t index : station.sources) {
    const Source& source = spec.sources[index];
    const double share = share_sent_to(spec, index, station);
    variance += share * source.arrivals.variance_rate();
    routed -= share * source.arrivals.item_rate();
  }
  if (!station.feeders.empty()) variance += std::max(routed, 0.0) * burstiness;
  const double rate = station.greatest_throughput();
  variance += std::min(rate, station.traffic.total()) * variability(station.service);
  if (const auto& breakdown = station.breakdown) {
    const double up = breakdown->life.mean();
    const double down = breakdown->repair.mean();
    const double up_time_variance = (square(down) * finite_variance(breakdown->life) +
                                     square(up) * finite_variance(breakdown->repair)) /
                                    std::pow(up + down, 3);
    variance +=
        up_time_variance * static_cast<double>(station.servers) / square(station.service.mean());
  }
  return variance;
}

/// The queue is taken for a reflected Brownian motion, whose slowest mode decays at the rate
/// drift^2 / (2 variance) + pi^2 variance / (2 places^2).
double queue_relaxation(const Spec& spec, const Station& station, double burstiness) {
  const double places = longest_queue(spec, station);
  if (station.servers == unlimited || places == 0) return 0;
  const double rate = station.greatest_throughput();
  const double variance = diffusion(spec, station, burstiness);
  const auto relaxation = [&](double drift) {
    if (variance == 0) return 0.0;
    return 1 /
           (square(drift) / (2 * variance) + square(M_PI) * variance / (2 * square(places + 1)));
  };
  const double drift = station.traffic.total() - rate;
  if (places < static_cast<double>(unlimited)) {
    // Blocking may slow the station to just the rate of its arrivals.
    if (spec.can_be_blocked(station) && variance > 0) return relaxation(0);
    const double filling = drift > 0 ? places / drift : 0;
    return relaxation(drift) +
           (variance > 0 ? std::min(filling, square(places) / variance) : filling);
  }
  if (station.traffic.measured && !station.traffic.pressure.empty() && !spec.overloaded(station)) {
    const double load = station.traffic.pressure.back();
    return relaxation(station.traffic.total() * (1 - load) / std::max(load, 1e-9));
  }
  // An overloaded station only has to stop running dry, and its ranks that keep up to relax.
  double slowest = std::min(
      relaxation(drift), spec.overloaded(station) ? max_services_when_overloaded / rate : HUGE_VAL);
  for (std::size_t rank = 0; rank < spec.ranks && !spec.overloaded(station, rank); ++rank) {
    const double load = station.traffic.pressure.empty() || station.patience
                            ? station.load_up_to(rank)
                            : station.traffic.pressure[rank];
    slowest = std::max(slowest, relaxation(rate * (1 - load)));
  }
  return slowest;
}

double station_relaxation(const Spec& spec, const Station& station, double burstiness,
                          RareUpsets upsets) {
  /// A forced upset runs to its own end. The main path need only meet those that take more than
  /// this share of the time.
  constexpr double forced_share_of_time = 1e-3;
  const bool forces = upsets == RareUpsets::forced;
  if (const auto& breakdown = station.breakdown;
      forces && breakdown && breakdown->life.exponential_rate() &&
      breakdown->repair.mean() <
          forced_share_of_time * (1 - station.load()) * breakdown->life.mean()) {
    Station sound = station;
    sound.breakdown.reset();
    return station_relaxation(spec, sound, burstiness, upsets);
  }
  double longest = forces ? station.service.mean() * (1 + variability(station.service))
                          : renewal_relaxation(station.service);
  for (const std::size_t source : station.sources) {
    // A Poisson source has nothing to forget, however seldom it sends.
    const ArrivalProcess& arrivals = spec.sources[source].arrivals;
    longest = std::max(longest, arrivals.is_memoryless() ? poisson_gaps / station.traffic.total()
                                                         : source_relaxation(arrivals));
  }
  longest = std::max(longest, schedule_relaxation(station.phases));
  if (const auto& breakdown = station.breakdown) {
    // All servers start new. With exponential lives that is forgotten within a repair.
    const double life =
        breakdown->life.exponential_rate() ? 0 : renewal_relaxation(breakdown->life);
    longest = std::max(longest, life + renewal_relaxation(breakdown->repair));
  }
  const double of_queue = queue_relaxation(spec, station, burstiness);
  // No item in the queue is older than its patience.
  return longest +
         (station.patience ? std::min(of_queue, renewal_relaxation(*station.patience)) : of_queue);
}

}  // namespace

double relaxation_time(const Spec& spec, const std::vector<Measure>& measures, RareUpsets upsets) {
  std::vector<std::size_t> measured;
  for (const Measure& measure : measures) {
    const std::vector<std::size_t> own = measure.stations(spec);
    measured.insert(measured.end(), own.begin(), own.end());
  }

  double burstiness = 1;
  for (const Source& source : spec.sources) {
    if (source.arrivals.is_silent()) continue;
    burstiness = std::max(burstiness, source.arrivals.dispersion());
  }
  double slowest = 0;
  double entering = 0;
  double passing = 0;
  double held = 0;
  for (const std::size_t index : spec.bearing_on(measured)) {
    const Station& station = spec.stations[index];
    if (station.traffic.total() == 0) continue;
    const double relaxation = station_relaxation(spec, station, burstiness, upsets);
    for (const std::size_t source : station.sources)
      entering += share_sent_to(spec, source, station) * spec.sources[source].arrivals.item_rate();
    const double flow = std::min(station.traffic.total(), station.greatest_throughput());
    slowest = std::max(slowest, relaxation);
    passing += flow;
    held += flow * relaxation;
  }
  // Delays add up along an item's way, once for each visit.
  const double along_the_way = passing > 0 ? held / std::min(entering, passing) : 1;
  return std::max(slowest, along_the_way);
}

}  // namespace relsim::queue
