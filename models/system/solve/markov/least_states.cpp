#include "models/system/solve/markov/least_states.hpp"

#include <cmath>
#include <set>

#include "models/system/solve/symmetry.hpp"

namespace relsim::system::solver {
namespace {

/// Units that can go out whatever the other cells do: a part, or a block that acts on its parts.
struct Cell {
  int units = 0;  ///< So many can be out at once.
  /// By crew and priority: the written parts and their jobs that can wait there.
  std::map<std::pair<std::size_t, int>, std::set<std::pair<NodeId, int>>> kinds_of_job;
};

bool always_ages(const ChainLayout& layout, NodeId node) {
  const Spec& spec = layout.spec;
  const auto is_zero_load = [node](const Phase& phase) {
    return !phase.load.empty() && phase.load[node] == 0;
  };
  const auto has_load = [&](const Dependence::Governor& governor) {
    return !spec.block(governor.block).load.empty();
  };
  const Part& part = spec.parts[node];
  return std::ranges::min(part.load) > 0 && std::ranges::none_of(spec.phases, is_zero_load) &&
         std::ranges::none_of(layout.dependence.governors(node), has_load) &&
         (part.idle_ageing > 0 || !layout.dependence.feels_idleness(node));
}

std::map<NodeId, Cell> cells_of(const ChainLayout& layout) {
  std::map<NodeId, Cell> cells;
  for (const NodeId node : layout.parts()) {
    if (!always_ages(layout, node)) continue;
    const Part& part = layout.spec.parts[node];
    const auto& governors = layout.dependence.governors(node);
    const std::vector<Mode> modes = part.all_modes();
    for (std::size_t mode = 0; mode < modes.size(); ++mode) {
      const Job& job = layout.job(layout.first_job(node) + static_cast<int>(mode));
      const Upkeep& upkeep = job.upkeep;
      if (!modes[mode].failure.has_life() || modes[mode].failure.common_cause == 1 ||
          (upkeep.repair && is_zero(*upkeep.repair)))
        continue;
      Cell& cell = cells[governors.empty() ? node : governors.back().block];
      cell.units = !governors.empty() ? 1 : part.idle_ageing > 0 ? part.count : part.need;
      if (!upkeep.crew || upkeep.stock || upkeep.inspect_every) continue;
      const bool is_fifo = layout.spec.crews[*upkeep.crew].order == Crew::Order::fifo;
      cell.kinds_of_job[{*upkeep.crew, is_fifo ? 0 : upkeep.priority}].emplace(
          written_order(layout.spec, node).first, job.alike_when_found - layout.first_job(node));
    }
  }
  return cells;
}

/// Counts how many units of each cell are out, where the copies of a cell are not told apart.
double numbers_out(const ChainLayout& layout, const std::map<NodeId, Cell>& cells) {
  std::map<NodeId, int> copies_seen;
  double states = 1;
  for (const auto& [node, cell] : cells) {
    const int copies =
        ++copies_seen[layout.module.symmetries.empty() ? node
                                                       : written_order(layout.spec, node).first];
    states *= static_cast<double>(cell.units + copies) / copies;
  }
  return states;
}

/// Each place in a queue can hold either of two kinds of job.
double orders_of_queues(const ChainLayout& layout, const std::map<NodeId, Cell>& cells) {
  std::map<std::size_t, double> places;
  for (const auto& [node, cell] : cells) {
    std::set<std::size_t> crews;
    for (const auto& [queue, kinds] : cell.kinds_of_job) {
      if (kinds.size() > 1 && crews.insert(queue.first).second) places[queue.first] += cell.units;
    }
  }
  double states = 1;
  for (const auto& [crew, units] : places)
    states = std::max(states, std::exp2(units - layout.spec.crews[crew].size));
  return states;
}

}  // namespace

double least_states(const ChainLayout& layout) {
  if (layout.module.stops_while_down) return 1;
  const std::map<NodeId, Cell> cells = cells_of(layout);
  return std::max(numbers_out(layout, cells), orders_of_queues(layout, cells));
}

}  // namespace relsim::system::solver
