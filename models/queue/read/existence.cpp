#include "models/queue/read/existence.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/read/admission.hpp"
#include "models/queue/read/structural.hpp"
#include "models/queue/read/traffic.hpp"

namespace relsim::queue {
namespace {

std::string why_no_arrivals(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (measure.phase && station.phases[*measure.phase].lasts.max() == 0) {
    return fmt::format("the phase `{}` lasts no time", station.phases[*measure.phase].name);
  }
  if (!measure.source) {
    return station.traffic.total() > 0 ? "" : fmt::format("no item reaches `{}`", station.name);
  }
  if (!never_arrives(spec, *measure.source, measure.station)) return "";
  return fmt::format("no item of `{}` reaches `{}`", spec.sources[*measure.source].name,
                     station.name);
}

/// By the formula of Pollaczek and Khinchine, a mean wait needs the second moment of what holds up
/// the only server.
std::string why_no_mean_queue(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  const auto is_closed = [](const Source& source) { return source.arrivals.is_closed; };
  if (!measure.traits().is_an_area() || station.servers != 1 || station.is_bounded() ||
      station.traffic.total() == 0) {
    return "";
  }
  const bool repairs = station.breakdown && std::isinf(station.breakdown->repair.variance());
  const bool is_interrupted =
      station.order == Order::shared || (station.order == Order::preemptive && measure.source);
  if (!repairs && (is_interrupted || std::isfinite(station.service.variance()))) return "";
  if (std::ranges::any_of(spec.sources, is_closed)) return "";
  return fmt::format(
      "the {} times at `{}` have an infinite variance, so the mean wait is infinite; ask for "
      "`wait_quantile`, or limit its `places`",
      repairs ? "repair" : "service", station.name);
}

std::string why_no_long_run(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  const std::size_t rank = measure.source ? spec.sources[*measure.source].rank : max_ranks;
  if (!station.traffic.is_known() || !spec.overloaded(station, rank))
    return why_no_mean_queue(spec, measure);
  const double load = nominal_load(spec, measure.station, rank);
  return fmt::format(
      "the load on `{}` is {}, so its queue grows without end; limit its `places`, or bring the "
      "load below 1",
      station.name,
      station.traffic.exact ? fmt::format("{:.6g}", load) : fmt::format("about {:.3g}", load));
}

std::string why_no_waits(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (station.capacity() == 0) return fmt::format("`{}` has no place for an item", station.name);
  if (never_fits(spec, station, measure.source)) {
    return fmt::format("no such item fits into the `capacity` of `{}`", station.name);
  }
  if (measure.source && spec.sources[*measure.source].to == measure.station &&
      is_crowded_out(spec, *measure.source)) {
    return fmt::format(
        "no item of `{}` is admitted, since the sources written before it fill `{}` at the same "
        "instants; ask for its `loss`, or add `places`",
        spec.sources[*measure.source].name, station.name);
  }
  const std::string reason = why_no_arrivals(spec, measure);
  return reason.empty() ? why_no_long_run(spec, measure) : reason;
}

std::string why_no_sizes(const Spec& spec, const Measure& measure) {
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const Source& source = spec.sources[index];
    if (source.size || measure.source.value_or(index) != index) continue;
    if (never_arrives(spec, index, measure.station)) continue;
    return fmt::format(
        "the items of `{}` have no size; give that source one, such as `size: 1500 B`",
        source.name);
  }
  return "";
}

std::string why_not_from_end_to_end(const Spec& spec, const Measure& measure) {
  const Source& source = spec.sources[*measure.source];
  if (measure.metric == Metric::source_throughput) return "";
  if (source.arrivals.is_silent()) return fmt::format("`{}` never sends", source.name);
  const std::vector<std::size_t> stations = spec.stations_of(*measure.source);
  const auto lets_go = [&](std::size_t index) {
    const Station& station = spec.stations[index];
    return station.leaving > 0 || (measure.metric == Metric::source_loss && station.is_bounded());
  };
  if (source.route.empty() && std::ranges::none_of(stations, lets_go)) {
    return fmt::format(
        "no item of `{}` ever leaves the network served; ask for the measures of a station",
        source.name);
  }
  if (measure.metric == Metric::source_loss) return "";
  // A tail exists even where a mean does not.
  const Metric of_visit = measure.traits().is_mean_wait() ? Metric::sojourn : Metric::wait_exceeds;
  for (const std::size_t station : stations) {
    const Measure visit{of_visit, station, measure.source};
    const bool is_sure = !source.route.empty() || (station == source.to && source.choices.empty());
    std::string reason = is_sure ? why_no_waits(spec, visit) : why_no_long_run(spec, visit);
    if (!reason.empty()) return reason;
  }
  return "";
}

}  // namespace

std::string why_nonexistent(const Spec& spec, const Measure& measure) {
  if (measure.traits().is_end_to_end) return why_not_from_end_to_end(spec, measure);
  const Station& station = spec.stations[measure.station];
  switch (measure.metric) {
    case Metric::loss:
    case Metric::abandoned:
    case Metric::service_level:
      return why_no_arrivals(spec, measure);
    case Metric::byte_loss: {
      const std::string reason = why_no_arrivals(spec, measure);
      return reason.empty() ? why_no_sizes(spec, measure) : reason;
    }
    case Metric::busy_servers:
      return station.clocked() ? "a station with a `clock` has no servers; ask for `utilization`"
                               : "";
    case Metric::utilization:
    case Metric::blocked:
      return station.servers == unlimited ? "the servers are unlimited; ask for `busy_servers`"
                                          : "";
    case Metric::memory:
      if (station.byte_capacity) return "";
      if (!station.cell) return "the size of an item is not given; add one, such as `cell: 64 B`";
      return station.finite() ? "" : "it needs limited `places` and `servers`";
    case Metric::queue_length:
    case Metric::in_system:
    case Metric::in_system_quantile:
      return why_no_long_run(spec, measure);
    case Metric::time_to_overflow:
      if (const auto reason = why_never_loses(spec, measure.station)) {
        return fmt::format("`{}` never loses an item, since {}", station.name, *reason);
      }
      return "";
    default:
      return measure.traits().subject == MeasureTraits::Subject::waits ? why_no_waits(spec, measure)
                                                                       : "";
  }
}

}  // namespace relsim::queue
