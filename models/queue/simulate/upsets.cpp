#include "models/queue/simulate/upsets.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "sim/random/tail.hpp"
#include "sim/stats/causes.hpp"

namespace relsim::queue {
namespace {

/// Calls `add` with the chance and a typical value of each band above `least` means.
template <class Add>
void for_each_band(const Law& law, double least, const Add& add) {
  for (const ValueBand& band : value_bands(law)) {
    if (least == 0 || band.middle > least * law.mean()) add(band.chance, band.middle);
  }
}

void add_server_upsets(const Station& station, std::vector<Upset>& upsets) {
  // The ordinary spread of a law shows in the scatter of any run.
  if (has_long_tail(station.service)) {
    for_each_band(station.service, 2, [&](double chance, double length) {
      upsets.push_back(
          {fmt::format("the services at `{}` that take about {}", station.name, roughly(length)),
           flow_through(station) * chance, length});
    });
  }
  if (const auto& breakdown = station.breakdown) {
    const double rate =
        static_cast<double>(station.servers) / (breakdown->life.mean() + breakdown->repair.mean());
    for_each_band(breakdown->repair, 0, [&](double chance, double length) {
      upsets.push_back({.name = fmt::format("the breakdowns at `{}` that last about {}",
                                            station.name, roughly(length)),
                        .frequency = rate * chance,
                        .stall = length,
                        .is_wait = true});
    });
  }
}

/// A phase that lasts long piles up the items that the station cannot serve meanwhile.
void add_long_phases(const std::string& name, const Law& lasts, double frequency,
                     double excess_rate, std::vector<Upset>& upsets) {
  if (excess_rate <= 0 && !has_long_tail(lasts)) return;
  for_each_band(lasts, 1, [&](double chance, double length) {
    Upset upset{fmt::format("the phases {} that last about {}", name, roughly(length)),
                frequency * chance};
    (excess_rate > 0 ? upset.burst : upset.pause) = length;
    upset.batch = std::max(excess_rate, 0.0) * length;
    upsets.push_back(std::move(upset));
  });
}

void add_schedule_upsets(const Station& station, std::vector<Upset>& upsets) {
  double cycle = 0;
  for (const StationPhase& phase : station.phases) cycle += phase.lasts.mean();
  for (const StationPhase& phase : station.phases) {
    const double share = static_cast<double>(phase.servers) / station.mean_servers();
    add_long_phases(fmt::format("`{}` of `{}`", phase.name, station.name), phase.lasts, 1 / cycle,
                    station.traffic.total() - share * station.greatest_throughput(), upsets);
  }
}

void add_source_upsets(const Source& source, const Station& station, std::vector<Upset>& upsets) {
  const ArrivalProcess& arrivals = source.arrivals;
  const double rate =
      std::min(arrivals.batch_rate(), arrivals.is_renewal() ? HUGE_VAL : station.traffic.total());
  const std::string name = "`" + source.name + "`";
  if (arrivals.random_batch) {
    for_each_band(*arrivals.random_batch, 0, [&](double chance, double items) {
      if (items <= 1) return;
      upsets.push_back({fmt::format("the batches of {} with about {} items", name, roughly(items)),
                        rate * chance, 0, items});
    });
  } else if (arrivals.has_batches()) {
    upsets.push_back({"the batches of " + name, rate, 0, static_cast<double>(arrivals.batch)});
  }
  const auto add_pauses = [&](const Law& gap, double gap_rate) {
    if (!has_long_tail(gap)) return;
    for_each_band(gap, 2, [&](double chance, double length) {
      upsets.push_back({fmt::format("the pauses of {} that last about {}", name, roughly(length)),
                        gap_rate * chance, 0, 0, length});
    });
  };
  // One of many that pauses takes only its share of the items away.
  const auto count = static_cast<double>(arrivals.count);
  if (arrivals.phases.empty()) add_pauses(arrivals.gap, rate / count);
  const double spare_rate = std::max(0.0, station.greatest_throughput() - station.traffic.total());
  for (const SourcePhase& phase : arrivals.phases) {
    const double own = phase.gap ? arrivals.mean_batch() / phase.gap->mean() : 0;
    const double excess = arrivals.is_closed ? 0 : own - arrivals.item_rate() / count - spare_rate;
    add_long_phases(fmt::format("`{}` of {}", phase.name, name), phase.lasts,
                    (excess > 0 ? count : 1) / arrivals.mean_cycle(), excess, upsets);
    if (phase.gap) add_pauses(*phase.gap, phase.mean_arrivals() / arrivals.mean_cycle());
  }
}

/// A large item takes the room of many, and may fit nowhere.
void add_size_upsets(const Spec& spec, const Station& station, std::vector<Upset>& upsets) {
  const Traffic& traffic = station.traffic;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const Source& source = spec.sources[index];
    if (traffic.by_source[index] == 0) continue;
    for_each_band(*source.size, 0, [&](double chance, double size) {
      if (size <= 4 * traffic.mean_size) return;
      upsets.push_back(
          {.name = fmt::format("the items of `{}` of about {} B", source.name, roughly(size)),
           .frequency = traffic.by_source[index] * chance,
           .batch = size / traffic.mean_size,
           .is_one_item = true});
    });
  }
}

}  // namespace

std::vector<Upset> upsets_at(const Spec& spec, const Station& station) {
  std::vector<Upset> upsets;
  add_server_upsets(station, upsets);
  add_schedule_upsets(station, upsets);
  for (const std::size_t index : station.sources)
    add_source_upsets(spec.sources[index], station, upsets);
  if (station.byte_capacity) add_size_upsets(spec, station, upsets);
  return upsets;
}

}  // namespace relsim::queue
