#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/explain/figures.hpp"

namespace relsim::queue {
namespace {

/// Returns ascending amounts of room up to one and a half times what the station has.
std::vector<double> rooms_to_try(const Spec& spec, const Station& station, double room) {
  constexpr int steps = 8;
  // With less room, some items would never get in, and the flows would be others.
  double least = station.byte_capacity || station.places == 0 ? 0 : 1;
  for (const Source& source : spec.sources) {
    if (!station.byte_capacity || !source.size) continue;
    const double largest = source.size->max();
    least = std::max(least, largest <= room ? largest : std::min(source.size->mean(), room));
  }
  std::vector<double> rooms{room};
  for (int step = 0; step <= steps + steps / 2; ++step)
    rooms.push_back(std::max(least, std::round(std::max<double>(room, steps) * step / steps)));
  std::ranges::sort(rooms);
  rooms.erase(std::unique(rooms.begin(), rooms.end()), rooms.end());
  return rooms;
}

}  // namespace

void add_loss_curve(Explanation& explanation, Probe& probe, std::size_t index) {
  constexpr double events = 200'000;
  constexpr std::size_t max_curves = 3;
  const Station& station = probe.spec().stations[index];
  if (!station.can_fill() || (station.blocks() && station.sources.empty())) return;
  if (explanation.queues.losses.size() == max_curves) {
    explanation.left_out.push_back(
        fmt::format("The loss of `{}` against its room is not shown, as {} other stations' is.",
                    station.name, max_curves));
    return;
  }
  const bool has_bytes = station.byte_capacity.has_value();
  const double room = station.byte_capacity.value_or(static_cast<double>(station.places));
  const auto memory = [&](double amount) {
    if (has_bytes || !station.cell) return amount;
    return (amount + static_cast<double>(station.servers)) * *station.cell;
  };
  LossCurve curve{
      {station.name, has_bytes ? "byte_loss" : "loss"}, has_bytes || station.cell, memory(room)};
  std::vector<Tabulation::Point>& points = curve.losses.points;
  for (const double amount : rooms_to_try(probe.spec(), station, room)) {
    const auto resize = [&](Spec& spec) {
      if (has_bytes) spec.stations[index].byte_capacity = amount;
      if (!has_bytes) spec.stations[index].places = std::llround(amount);
    };
    const std::optional<Amount> loss =
        probe.find({{{has_bytes ? Metric::byte_loss : Metric::loss, index}}}, events, resize)[0][0];
    if (!loss || (!points.empty() && loss->is_exact() != curve.losses.is_exact())) {
      // The chain has grown too large to solve, and simulated points do not join exact ones.
      break;
    }
    if (!loss->is_exact() && loss->value == 0) {
      curve.unseen_from = memory(amount);
      break;
    }
    points.push_back({memory(amount), *loss});
  }
  if (points.size() > 1 && points.front().y.value > 0) {
    explanation.queues.losses.push_back(std::move(curve));
  } else if (points.empty() || points.front().y.value > 0) {
    explanation.left_out.push_back(fmt::format(
        "The loss of `{}` against its room is not shown: {}.", station.name,
        probe.simulates() ? "a short simulation saw too few losses, and a `sweep` would find them"
                          : "it has no exact value, and `relsim run` simulates it"));
  }
}

}  // namespace relsim::queue
