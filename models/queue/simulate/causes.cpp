#include "models/queue/simulate/causes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "sim/random/tail.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::queue {
namespace {

using Upset = CauseFinder::Upset;

/// In a larger network, only so many stations with the worst upsets are held against all others.
constexpr std::size_t max_stations_judged = 16;

double flow_through(const Station& station) {
  return std::min(station.traffic.total(), station.greatest_throughput());
}

std::vector<Upset> upsets_at(const Spec& spec, const Station& station) {
  std::vector<Upset> upsets;
  const auto for_each_band = [](const Law& law, const auto& add) {
    for (const ValueBand& band : value_bands(law)) {
      add(band.chance, band.middle);
    }
  };
  // The ordinary spread of a law shows in the scatter of any run.
  if (has_long_tail(station.service)) {
    for_each_band(station.service, [&](double chance, double length) {
      if (length <= 2 * station.service.mean()) return;
      upsets.push_back(
          {fmt::format("the services at `{}` that take about {}", station.name, roughly(length)),
           flow_through(station) * chance, length});
    });
  }
  if (const auto& breakdown = station.breakdown) {
    const double rate =
        static_cast<double>(station.servers) / (breakdown->life.mean() + breakdown->repair.mean());
    for_each_band(breakdown->repair, [&](double chance, double length) {
      upsets.push_back({.name = fmt::format("the breakdowns at `{}` that last about {}",
                                            station.name, roughly(length)),
                        .frequency = rate * chance,
                        .stall = length,
                        .is_wait = true});
    });
  }
  for (const std::size_t index : station.sources) {
    const Source& source = spec.sources[index];
    const double rate = source.arrivals.batch_rate();
    if (source.arrivals.has_batches()) {
      upsets.push_back({"the batches of `" + source.name + "`", rate, 0,
                        static_cast<double>(source.arrivals.batch)});
    }
    if (!has_long_tail(source.arrivals.gap)) continue;
    for_each_band(source.arrivals.gap, [&](double chance, double length) {
      if (length * rate <= 2) return;
      upsets.push_back(
          {fmt::format("the pauses of `{}` that last about {}", source.name, roughly(length)),
           rate * chance, 0, 0, length});
    });
  }
  return upsets;
}

/// What one upset does at the measured station.
struct Episode {
  double frequency;
  double duration = 0;
  double backlog = 0;  ///< The most items that it piles up.
  double waiting = 0;  ///< The time that they wait in all.
  double serving = 0;  ///< The time of a long service.
  double lost = 0;
  double full = 0;     ///< The time for which the station is full.
  double starved = 0;  ///< The time for which nothing comes.
  /// The rate at which a backlog shrinks meanwhile, where the other servers still keep up.
  double spare_rate = 0;
};

/// A backlog that meets the station's places, and then drains.
void pile_up(Episode& episode, const Station& station, double items, double stall) {
  const auto places = static_cast<double>(station.places);
  const double spare_rate = std::max(station.greatest_throughput() - station.traffic.total(),
                                     station.greatest_throughput() / 1000);
  episode.backlog = std::min(items, places);
  const double drain = station.servers == unlimited ? 0 : episode.backlog / spare_rate;
  episode.duration += drain;
  episode.waiting += episode.backlog * ((items > 2 * places ? 1 : 0.5) * stall + drain / 2);
  if (!station.finite()) return;
  episode.lost =
      std::max(0.0, items - places) + poisson_at_least(places + 1, items) * (1 + std::sqrt(places));
  episode.full = episode.lost /
                 std::max(station.traffic.total(), stall > 0 ? 0 : station.greatest_throughput());
}

std::vector<Episode> episodes_of(const Upset& upset, const Station& where,
                                 const Station& measured) {
  const bool is_own = &where == &measured;
  const double rate = where.traffic.total();
  const double onward = is_own ? 1 : std::min(1.0, measured.traffic.total() / flow_through(where));
  Episode whole{upset.frequency, upset.stall + upset.pause};
  whole.starved = upset.pause + (is_own ? 0 : upset.stall);
  if (is_own) (upset.is_wait ? whole.waiting : whole.serving) = upset.stall;
  if (upset.batch > 0) {
    pile_up(
        whole, measured,
        onward * std::min(upset.batch, is_own ? HUGE_VAL : static_cast<double>(where.capacity())),
        0);
  }
  if (upset.stall == 0 || where.servers == unlimited) return {whole};

  const auto servers = static_cast<double>(where.servers);
  const double each = 1 / where.service.mean();
  // So many servers must stall at once before the others fall behind.
  const double needed = std::max(1.0, std::floor(servers - rate / each) + 1);
  const double items = (rate - (servers - std::min(needed, servers)) * each) * upset.stall;
  Episode partial = whole;
  whole.frequency *= std::pow(std::min(1.0, upset.frequency * upset.stall), needed - 1);
  pile_up(whole, measured,
          is_own ? items : onward * std::min(items, static_cast<double>(where.places)),
          is_own ? upset.stall : 0);
  if (needed == 1 || !is_own) return {whole};
  // One stalled server leaves the others with a heavier load.
  const auto waits_at = [&](double load) { return std::pow(load, std::sqrt(2 * servers)); };
  const auto queue_at = [&](double load) { return waits_at(load) / (1 - load); };
  const double load = std::min(0.999, rate / each / (servers - 1));
  const double usual_load = load * (servers - 1) / servers;
  partial.backlog =
      std::min(queue_at(load) - queue_at(usual_load), static_cast<double>(where.places));
  partial.waiting += partial.backlog * upset.stall;
  // No more can be lost by it than that server would have served.
  const double full = waits_at(load) * std::pow(load, static_cast<double>(where.places));
  partial.full = where.finite() ? std::min(full, each / rate) * upset.stall : 0;
  partial.lost = rate * partial.full;
  partial.spare_rate = (1 - load) * (servers - 1) * each;
  return {whole, partial};
}

Cause cause_of(const Episode& episode, const Station& station, const Measure& measure) {
  const double rate = station.traffic.total();
  const double affected = episode.backlog + rate * (episode.duration - episode.starved);
  Cause cause{.frequency = episode.frequency, .duration = episode.duration};
  switch (measure.metric) {
    case Metric::loss:
      cause.column = episode.lost;
      break;
    case Metric::throughput:
      cause.column = episode.lost + rate * episode.starved + episode.backlog;
      break;
    case Metric::state: {
      const bool is_passed =
          measure.argument <= episode.backlog + static_cast<double>(station.servers);
      cause.base = episode.duration;
      cause.column = measure.items() == 0                    ? episode.starved
                     : measure.items() == station.capacity() ? episode.full
                     : is_passed ? episode.duration / std::max(1.0, episode.backlog)
                                 : 0;
      break;
    }
    case Metric::busy_servers:
    case Metric::utilization:
      cause.column = episode.duration - episode.starved;
      cause.base = episode.starved;
      break;
    case Metric::wait_exceeds: {
      const double longest = 2 * episode.waiting / std::max(episode.backlog, 1.0);
      cause.column = 2 * longest > measure.argument ? std::max(affected, 1.0) : 0;
      if (episode.spare_rate > 0 && episode.serving > 0) {
        cause.column = affected * std::exp(-episode.spare_rate * measure.argument /
                                           (1 + std::min(variability(station.service), 4.0)));
      }
      break;
    }
    case Metric::wait_quantile:
      // The tail of the waits falls about in proportion to the spare rate.
      cause.column =
          episode.waiting > 0
              ? 1 + affected *
                        std::pow(1 - measure.argument,
                                 episode.spare_rate /
                                     std::max(station.greatest_throughput() - rate, rate / 1000))
              : 0;
      break;
    case Metric::in_system_at:
      return {.frequency = episode.frequency *
                           std::min(measure.argument, episode.duration + station.service.mean()),
              .column = episode.backlog};
    case Metric::in_system:
    case Metric::queue_length:
      cause.base = episode.starved;
      [[fallthrough]];
    default: {
      const bool counts_service = measure.traits().includes_service;
      cause.column = episode.waiting + (counts_service ? episode.serving : 0);
    }
  }
  return cause;
}

}  // namespace

CauseFinder::CauseFinder(const Spec& spec) : spec_(spec), worst_stations_(spec.stations.size()) {
  std::vector<double> severity;
  for (const Station& station : spec.stations) {
    double& sum = severity.emplace_back(0);
    for (const Upset& upset : upsets_.emplace_back(upsets_at(spec, station))) {
      const double items = upset.batch + station.traffic.total() * (upset.stall + upset.pause);
      sum += station.next.empty() ? 0 : upset.frequency * items * items;
    }
  }
  std::iota(worst_stations_.begin(), worst_stations_.end(), 0);
  std::ranges::stable_sort(worst_stations_, std::greater<>(),
                           [&](std::size_t index) { return severity[index]; });
  worst_stations_.resize(std::min(worst_stations_.size(), max_stations_judged));
}

std::vector<std::size_t> CauseFinder::stations_that_bear_on(std::size_t station) const {
  if (spec_.stations.size() <= max_stations_judged) return spec_.upstream_of({station});
  std::vector<std::size_t> found{station};
  for (const std::size_t other : worst_stations_) {
    const bool may_feed =
        !spec_.stations[other].next.empty() && !spec_.stations[station].feeders.empty();
    if (other != station && may_feed) found.push_back(other);
  }
  return found;
}

Causes CauseFinder::of(const Measure& measure) const {
  const Station& station = spec_.stations[measure.station];
  if (measure.metric == Metric::idle_at || station.traffic.total() == 0) return nullptr;
  const double share = measure.source
                           ? std::min(1.0, spec_.sources[*measure.source].arrivals.item_rate() /
                                               station.traffic.total())
                           : 1;
  CauseList list;
  for (const std::size_t index : stations_that_bear_on(measure.station)) {
    for (const Upset& upset : upsets_[index]) {
      for (const Episode& episode : episodes_of(upset, spec_.stations[index], station)) {
        Cause cause = cause_of(episode, station, measure);
        cause.name = upset.name;
        // A source that sends little has an item in only some of the episodes.
        const double items = std::max(1.0, episode.backlog + episode.lost);
        const double involved = std::min(1.0, share * items);
        cause.frequency *= involved;
        cause.column *= share / involved;
        // So has a loss that is less than one item on average.
        if (measure.metric == Metric::loss && cause.column < 1)
          cause.frequency *= std::exchange(cause.column, 1);
        if (cause.column > 0 || cause.base > 0) list.add(std::move(cause));
      }
    }
  }
  return list.finish();
}

}  // namespace relsim::queue
