#include "models/queue/explain/explain.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "models/queue/explain/figures.hpp"

namespace relsim::queue {
namespace {

/// Returns the most loaded stations, in the order written.
std::vector<std::size_t> busiest_stations(const std::vector<StationLoad>& loads,
                                          std::size_t count) {
  std::vector<std::size_t> stations(loads.size());
  std::iota(stations.begin(), stations.end(), 0);
  std::ranges::stable_sort(stations, std::greater(), [&](std::size_t station) {
    return std::pair(loads[station].is_bottleneck, loads[station].load.value_or(0));
  });
  stations.resize(std::min(stations.size(), count));
  std::ranges::sort(stations);
  return stations;
}

}  // namespace

Explanation explain(const Spec& spec, const ModelVariant& variant, const ExplainRequest& request,
                    const Deadline& deadline) {
  constexpr std::size_t max_stations_in_a_report = 6;
  const bool is_full = request.depth == ExplainRequest::Depth::full;
  Explanation explanation;
  Probe probe(spec, variant, request, deadline);
  try {
    add_loads(explanation, probe, is_full);
    const std::vector<std::size_t> stations = busiest_stations(
        explanation.queues.stations, is_full ? request.limit : max_stations_in_a_report);
    if (stations.size() < spec.stations.size()) {
      explanation.left_out.push_back(
          fmt::format("Only the {} most loaded of {} stations are shown in detail.",
                      stations.size(), spec.stations.size()));
    }
    add_distributions(explanation, probe, stations);
    for (const std::size_t station : stations) add_phase_table(explanation, probe, station);
    for (const std::size_t station : stations) add_loss_curve(explanation, probe, station);
  } catch (const OutOfTime&) {
    explanation.left_out.emplace_back("The time ran out before all stations were worked through.");
  }
  return explanation;
}

}  // namespace relsim::queue
