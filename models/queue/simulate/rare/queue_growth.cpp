#include "models/queue/simulate/rare/queue_growth.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "sim/random/tail.hpp"

namespace relsim::queue {

bool is_rare_batch(const Source& source, const Station& station) {
  constexpr double rare_share = 1.0 / 32;
  return source.arrivals.has_batches() &&
         source.arrivals.batch_rate() < rare_share * station.traffic.total();
}

double decay_by_load(const Station& station) {
  return -std::log(std::clamp(station.load(), 1e-300, 0.999));
}

double arrival_variance(const Spec& spec, const Station& station) {
  double variance = 0;
  double routed = station.traffic.total();
  for (const std::size_t index : station.sources) {
    const Source& source = spec.sources[index];
    variance += source.arrivals.variance_rate();
    routed -= source.arrivals.item_rate();
  }
  return variance + std::max(routed, 0.0);
}

double decay_by_jumps(const Spec& spec, const Station& station, double max_items, double limit) {
  constexpr int halvings = 40;
  const double rate = station.traffic.total();
  struct Stalls {
    double rate, length;
  };
  std::vector<Stalls> stalls;
  const auto add_stalls = [&](const Law& law, double law_rate, double least) {
    for (const ValueBand& band : value_bands(law)) {
      if (band.most > least) stalls.push_back({law_rate * band.chance, band.middle});
    }
  };
  if (station.servers == 1 && has_long_tail(station.service))
    add_stalls(station.service, rate, 8 * station.service.mean());
  if (station.servers == 1 && station.breakdown)
    add_stalls(station.breakdown->repair, 1 / station.breakdown->life.mean(), 0);
  const auto grows_at = [&](double slope) {
    const double single = std::expm1(slope);
    double growth =
        rate * single + std::max(station.greatest_throughput(), rate / 0.999) * std::expm1(-slope);
    for (const std::size_t index : station.sources) {
      const Source& source = spec.sources[index];
      if (!is_rare_batch(source, station)) continue;
      growth +=
          std::expm1(slope * std::min(static_cast<double>(source.arrivals.batch), max_items)) /
          source.arrivals.mean_gap();
    }
    for (const Stalls& each : stalls) {
      growth += each.rate * std::expm1(std::min(rate * each.length * single, slope * max_items));
    }
    return growth > 0;
  };
  // With no jumps this is the decay of a Markov queue, which the caller's own figure improves on.
  double high = std::min(limit, decay_by_load(station)) * 0.9;
  if (!grows_at(high)) return limit;
  double low = 0;
  for (int i = 0; i < halvings; ++i) (grows_at((low + high) / 2) ? high : low) = (low + high) / 2;
  return std::max(high, 1 / max_items);
}

double turn_of(const Spec& spec, const Station& station) {
  const double service = 1 / station.greatest_throughput();
  const double gap = std::max(service, 1 / station.traffic.total());
  const double arrivals = station.sources.size() == 1 && station.feeders.empty()
                              ? spec.sources[station.sources[0]].arrivals.gap_variability()
                              : 1;
  const double service_spread = service * std::sqrt(variability(station.service));
  const double spread = service_spread + gap * std::sqrt(arrivals);
  return spread > 0 ? service + (gap - service) * service_spread / spread : service;
}

}  // namespace relsim::queue
