#include "models/queue/solve/plain_spec.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::queue {
namespace {

std::optional<double> common_size(const Spec& spec, const Station& station) {
  std::optional<double> common;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const std::vector<double>& rates = station.traffic.by_source;
    if (!rates.empty() && rates[index] == 0) continue;
    const std::optional<Law>& size = spec.sources[index].size;
    const std::optional<double> own = size ? size->constant_value() : std::nullopt;
    if (!own || *own != common.value_or(*own)) return std::nullopt;
    common = own;
  }
  return common;
}

/// The number of items that the populations bring to a station to which no other source sends.
std::int64_t closed_items_at(const Spec& spec, const Station& station) {
  std::int64_t items = 0;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    if (station.traffic.by_source[index] == 0) continue;
    if (!spec.sources[index].arrivals.is_closed) return unlimited;
    items += spec.sources[index].arrivals.count;
  }
  return items;
}

void simplify(const Spec& spec, Station& station) {
  const std::optional<double> size = common_size(spec, station);
  if (station.byte_capacity && size > 0 && station.phases.empty()) {
    const double fitting = std::floor(*station.byte_capacity * (1 + byte_tolerance) / *size);
    if (fitting >= static_cast<double>(station.servers) && fitting < 1e15) {
      station.places =
          std::min(station.places, static_cast<std::int64_t>(fitting) - station.servers);
      station.byte_capacity.reset();
    }
  }
  if (station.phases.empty() && station.finite() &&
      closed_items_at(spec, station) <= station.capacity()) {
    station.places = unlimited;
  }
  const bool has_no_line = station.places == 0 || station.servers == unlimited;
  if (has_no_line) station.patience.reset();
  const bool has_ranks =
      std::ranges::count_if(station.traffic.by_rank, [](double rate) { return rate > 0; }) > 1;
  const bool has_victims = has_ranks && (!has_no_line || station.order == Order::preemptive);
  if (station.when_full == WhenFull::push_out && !has_victims) station.when_full = WhenFull::lose;
}

/// Gaps that keep to no grid of times forget when they began.
void forget_start(ArrivalProcess& arrivals) {
  if (!arrivals.first || arrivals.trace || !arrivals.phases.empty() || arrivals.gap.has_atoms()) {
    return;
  }
  arrivals.first.reset();
  if (const auto rate = arrivals.gap.exponential_rate(); rate && !arrivals.is_closed) {
    arrivals.gap = Law::exponential(*rate * static_cast<double>(arrivals.count));
    arrivals.count = 1;
  }
}

}  // namespace

bool has_one_size(const Spec& spec, const Station& station) {
  return common_size(spec, station) > 0;
}

std::optional<Spec> with_fewer_features(const Spec& spec) {
  if (!has_item_features(spec)) return std::nullopt;
  Spec plain = spec;
  for (Station& station : plain.stations) simplify(spec, station);
  for (Source& source : plain.sources) forget_start(source.arrivals);
  return plain;
}

}  // namespace relsim::queue
