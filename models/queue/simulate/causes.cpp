#include "models/queue/simulate/causes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "sim/rare/chernoff.hpp"

namespace relsim::queue {
namespace {

/// In a larger network, only so many stations with the worst upsets are held against all others.
constexpr std::size_t max_stations_judged = 16;

/// What one upset does at the measured station.
struct Episode {
  double frequency;
  double duration = 0;
  double backlog = 0;  ///< The most items that it piles up.
  double waiting = 0;  ///< The time that they wait in all.
  double serving = 0;  ///< The time of a long service.
  double lost = 0;
  double bytes_lost = 0;  ///< Only where they are not those of mean items.
  double abandoned = 0;
  double blocked = 0;  ///< The time for which it is blocked.
  double full = 0;     ///< The time for which the station is full.
  double starved = 0;  ///< The time for which nothing comes.
  /// The rate at which a backlog shrinks meanwhile, where the other servers still keep up.
  double spare_rate = 0;
};

/// A backlog that meets the station's places, and then drains.
void pile_up(Episode& episode, const Station& station, double items, double stall) {
  const double places = station.room_to_wait();
  const double spare_rate = std::max(station.greatest_throughput() - station.traffic.total(),
                                     station.greatest_throughput() / 1000);
  episode.backlog = std::min(items, places);
  double drain = station.servers == unlimited ? 0 : episode.backlog / spare_rate;
  if (station.patience) {
    // The items wait no longer than their patience, and those beyond it give up.
    const double patience = station.patience->mean();
    episode.abandoned = episode.backlog * std::min(1.0, (stall + drain) / patience);
    drain = std::min(drain, 2 * patience);
    stall = std::min(stall, patience);
  }
  episode.duration += drain;
  episode.waiting += episode.backlog * ((items > 2 * places ? 1 : 0.5) * stall + drain / 2);
  if (!station.can_fill()) return;
  episode.lost =
      std::max(0.0, items - places) + poisson_at_least(places + 1, items) * (1 + std::sqrt(places));
  episode.full = episode.lost /
                 std::max(station.traffic.total(), stall > 0 ? 0 : station.greatest_throughput());
}

std::vector<Episode> episodes_of(const Upset& upset, const Station& where, const Station& measured,
                                 bool blocks) {
  const bool is_own = &where == &measured;
  const double rate = where.traffic.total();
  const double onward = is_own ? 1 : std::min(1.0, measured.traffic.total() / flow_through(where));
  Episode whole{upset.frequency, upset.stall + upset.pause + upset.burst};
  if (upset.is_one_item) {
    // It is lost if it does not fit, and then does no more.
    if (!is_own) return {};
    const double room = measured.room_to_wait() + 1;
    whole.lost = upset.batch > room / 2 ? 1 : 0;
    whole.bytes_lost = whole.lost * upset.batch * measured.traffic.mean_size;
    return {whole};
  }
  if (!is_own && blocks) {
    // A station that cannot go on holds up those that send to it, once its places are taken.
    whole.blocked = std::max(0.0, upset.stall - where.room_to_wait() / rate);
    if (whole.blocked == 0 || where.servers == unlimited) return {};
    const auto others = static_cast<double>(where.servers - 1);
    whole.frequency *= std::pow(std::min(1.0, upset.frequency * upset.stall), others);
    pile_up(whole, measured, measured.traffic.total() * whole.blocked, whole.blocked);
    whole.waiting += whole.blocked;
    return {whole};
  }
  whole.starved = upset.pause + (is_own ? 0 : upset.stall);
  if (is_own) (upset.is_wait ? whole.waiting : whole.serving) = upset.stall;
  if (upset.batch > 0) {
    pile_up(
        whole, measured,
        onward * std::min(upset.batch, is_own ? HUGE_VAL : static_cast<double>(where.capacity())),
        upset.burst);
  }
  if (upset.stall == 0 || where.servers == unlimited) return {whole};
  if (where.order == Order::shared && !upset.is_wait) {
    // A long service is one more item among the others, which slows each of them a little.
    const double slowing = 1 / std::max(1 - where.load(), 1 / (1 + where.room_to_wait()));
    whole.duration *= slowing;
    whole.starved = 0;
    whole.backlog = is_own ? slowing : 0;
    whole.waiting = whole.backlog * whole.duration;
    return {whole};
  }

  const auto servers = static_cast<double>(where.servers);
  const double each = 1 / where.service.mean();
  // So many servers must stall at once before the others fall behind.
  const double needed = std::max(1.0, std::floor(servers - rate / each) + 1);
  const double items = (rate - (servers - std::min(needed, servers)) * each) * upset.stall;
  Episode partial = whole;
  whole.frequency *= std::pow(std::min(1.0, upset.frequency * upset.stall), needed - 1);
  pile_up(whole, measured, is_own ? items : onward * std::min(items, where.room_to_wait()),
          is_own ? upset.stall : 0);
  if (needed == 1 || !is_own) return {whole};
  // One stalled server leaves the others with a heavier load.
  const auto waits_at = [&](double load) { return std::pow(load, std::sqrt(2 * servers)); };
  const auto queue_at = [&](double load) { return waits_at(load) / (1 - load); };
  const double load = std::min(0.999, rate / each / (servers - 1));
  const double usual_load = load * (servers - 1) / servers;
  partial.backlog = std::min(queue_at(load) - queue_at(usual_load), where.room_to_wait());
  partial.waiting += partial.backlog * upset.stall;
  // No more can be lost by it than that server would have served.
  const double full = waits_at(load) * std::pow(load, where.room_to_wait());
  partial.full = where.can_fill() ? std::min(full, each / rate) * upset.stall : 0;
  partial.lost = rate * partial.full;
  partial.spare_rate = (1 - load) * (servers - 1) * each;
  return {whole, partial};
}

Cause cause_of(const Episode& episode, const Station& station, const Measure& measure,
               double mean_size) {
  const double rate = station.traffic.total();
  const double affected = episode.backlog + rate * (episode.duration - episode.starved);
  Cause cause{.frequency = episode.frequency, .duration = episode.duration};
  switch (measure.metric) {
    case Metric::loss:
      cause.column = episode.lost;
      break;
    case Metric::byte_loss:
      cause.column = std::max(episode.bytes_lost, episode.lost * mean_size);
      break;
    case Metric::abandoned:
      cause.column = episode.abandoned;
      break;
    case Metric::blocked:
      cause.column = episode.blocked;
      break;
    case Metric::in_system_quantile:
      cause.column = episode.backlog > 0 ? episode.duration : 0;
      break;
    case Metric::throughput:
      cause.column = episode.lost + episode.abandoned + rate * episode.starved + episode.backlog;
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
    case Metric::service_level:
    case Metric::wait_exceeds: {
      const double longest = 2 * episode.waiting / std::max(episode.backlog, 1.0);
      cause.column = 2 * longest > measure.argument ? std::max(affected, 1.0) : 0;
      if (episode.spare_rate > 0 && episode.serving > 0) {
        cause.column = affected * std::exp(-episode.spare_rate * measure.argument /
                                           (1 + std::min(variability(station.service), 4.0)));
      }
      if (measure.metric == Metric::service_level) cause.column += episode.lost + episode.abandoned;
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

/// The measures of one visit that add to a measure from end to end.
std::vector<Metric> metrics_of_a_visit(Metric metric) {
  switch (metric) {
    case Metric::source_throughput:
      return {Metric::throughput};
    case Metric::source_loss:
      return {Metric::loss, Metric::abandoned};
    case Metric::source_sojourn_exceeds:
      return {Metric::wait_exceeds};
    case Metric::source_sojourn_quantile:
      return {Metric::wait_quantile};
    default:
      return {Metric::sojourn};
  }
}

/// The share of a station's items that the measure is about.
double share_of_items(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (measure.phase) return 1 / static_cast<double>(station.phases.size());
  if (!measure.source) return 1;
  const std::vector<double>& rates = station.traffic.by_source;
  const double rate =
      rates.empty() ? spec.sources[*measure.source].arrivals.item_rate() : rates[*measure.source];
  return std::min(1.0, rate / station.traffic.total());
}

double mean_size_of(const Spec& spec, const Measure& measure) {
  double size = spec.stations[measure.station].traffic.mean_size;
  if (size > 0 && !measure.source) return size;
  size = 0;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    if (spec.sources[index].size && measure.source.value_or(index) == index)
      size = std::max(size, spec.sources[index].size->mean());
  }
  return size;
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
  if (spec_.stations.size() <= max_stations_judged) return spec_.bearing_on({station});
  std::vector<std::size_t> found{station};
  for (const std::size_t other : worst_stations_) {
    const bool may_feed =
        !spec_.stations[other].next.empty() && !spec_.stations[station].feeders.empty();
    if (other != station && may_feed) found.push_back(other);
  }
  return found;
}

Causes CauseFinder::of(const Measure& measure) const {
  CauseList list;
  if (!measure.traits().is_end_to_end) {
    add_causes(list, measure);
    return list.finish();
  }
  // What befalls a source's items at any station befalls them from end to end.
  std::vector<std::size_t> stations = measure.stations(spec_);
  stations.resize(std::min(stations.size(), max_stations_judged));
  for (const std::size_t station : stations) {
    for (const Metric metric : metrics_of_a_visit(measure.metric))
      add_causes(list, {metric, station, measure.source, measure.argument});
  }
  return list.finish();
}

void CauseFinder::add_causes(CauseList& list, const Measure& measure) const {
  const Station& station = spec_.stations[measure.station];
  if (measure.metric == Metric::idle_at || station.traffic.total() == 0) return;
  const double share = share_of_items(spec_, measure);
  const double mean_size = measure.metric == Metric::byte_loss ? mean_size_of(spec_, measure) : 0;
  const std::vector<std::size_t> upstream = spec_.can_be_blocked(station)
                                                ? spec_.upstream_of({measure.station})
                                                : std::vector<std::size_t>();
  for (const std::size_t index : stations_that_bear_on(measure.station)) {
    const Station& where = spec_.stations[index];
    const bool blocks =
        where.blocks() && !upstream.empty() && !std::ranges::binary_search(upstream, index);
    for (const Upset& upset : upsets_[index]) {
      for (const Episode& episode : episodes_of(upset, where, station, blocks)) {
        Cause cause = cause_of(episode, station, measure, mean_size);
        cause.name = upset.name;
        // A source that sends little has an item in only some of the episodes.
        const double items = std::max(1.0, episode.backlog + episode.lost);
        const double involved = std::min(1.0, share * items);
        cause.frequency *= involved;
        cause.column *= share / involved;
        // So has a loss that is less than one item on average.
        const double one = measure.metric == Metric::byte_loss ? mean_size : 1;
        const bool counts_losses = measure.metric == Metric::loss ||
                                   measure.metric == Metric::byte_loss ||
                                   measure.metric == Metric::abandoned;
        if (counts_losses && cause.column < one)
          cause.frequency *= std::exchange(cause.column, one) / one;
        if (cause.column > 0 || cause.base > 0) list.add(std::move(cause));
      }
    }
  }
}

}  // namespace relsim::queue
