#include "models/queue/solve/chain/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_segments = 1000;
/// Times that differ by this share of the period are one instant.
constexpr double same_instant = 1e-12;

double common_period(const std::vector<double>& cycles) {
  for (std::size_t multiple = 1; multiple <= max_segments; ++multiple) {
    const double period = static_cast<double>(multiple) * std::ranges::max(cycles);
    const auto divides = [period](double cycle) {
      return std::abs(std::remainder(period, cycle)) <= same_instant * period;
    };
    if (std::ranges::all_of(cycles, divides)) return period;
  }
  throw NoExact("the phases of fixed length have no short common period");
}

}  // namespace

std::vector<Segment> timetable_of(const std::vector<std::vector<double>>& schedules) {
  std::vector<double> cycles;
  std::vector<double> ends;
  for (const std::vector<double>& lengths : schedules) {
    ends.push_back(lengths.empty() ? HUGE_VAL : lengths.front());
    if (!lengths.empty()) cycles.push_back(std::accumulate(lengths.begin(), lengths.end(), 0.0));
  }
  if (cycles.empty()) return {};
  const double period = common_period(cycles);
  std::vector<Segment> segments;
  std::vector<int> phases(schedules.size());
  for (double now = 0; now < period * (1 - same_instant);) {
    if (segments.size() == max_segments)
      throw NoExact("the schedules change too often in a period");
    const double next = std::ranges::min(ends);
    Segment& segment = segments.emplace_back(Segment{next - now, phases});
    for (std::size_t index = 0; index < schedules.size(); ++index) {
      const std::vector<double>& lengths = schedules[index];
      if (!lengths.empty() && std::ranges::min(lengths) < 1e3 * same_instant * period) {
        throw NoExact("a phase of a schedule lasts no time");
      }
      segment.ends.push_back(ends[index] <= next + same_instant * period);
      if (!segment.ends.back()) continue;
      phases[index] = (phases[index] + 1) % static_cast<int>(lengths.size());
      ends[index] += lengths[static_cast<std::size_t>(phases[index])];
    }
    now = next;
  }
  return segments;
}

}  // namespace relsim::queue
