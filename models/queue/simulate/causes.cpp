#include "models/queue/simulate/causes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/queue/simulate/episodes.hpp"

namespace relsim::queue {
namespace {

/// In a larger network, only so many stations with the worst upsets are held against all others.
constexpr std::size_t max_stations_judged = 16;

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
