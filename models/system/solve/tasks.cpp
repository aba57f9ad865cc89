#include "models/system/solve/tasks.hpp"

#include <algorithm>

namespace relsim::system::solver {

bool can_fail_by_itself(const Part& part) {
  return part.failure.has_life() ||
         std::ranges::any_of(part.modes, [](const Mode& mode) { return mode.failure.has_life(); });
}

bool is_memoryless(const Part& part) {
  return part.failure.is_memoryless() && std::ranges::all_of(part.modes, [](const Mode& mode) {
           return mode.failure.is_memoryless();
         });
}

bool is_simple(const Part& part) {
  return !features_of(part).without(core_features.with({Feature::failure_probability})).first();
}

std::vector<Task> tasks_of(const Part& part, bool is_struck) {
  const auto task_of = [](const auto& keys) {
    return Task{keys.repair ? &*keys.repair : nullptr, keys.crew, keys.priority, keys.stock,
                keys.repair && keys.inspect_every};
  };
  std::vector<Task> tasks;
  if (part.modes.empty() || fails_as_a_whole(part, is_struck)) tasks.push_back(task_of(part));
  for (const Mode& mode : part.modes) {
    if (mode.failure.has_life()) tasks.push_back(task_of(mode.upkeep));
  }
  if (part.replace_at)
    tasks.push_back({&part.replacement, part.crew, part.priority, part.stock, false});
  if (part.service) tasks.push_back({&part.service->takes, part.crew, part.priority, {}, false});
  return tasks;
}

OutWeights OutWeights::of_failures(const Part& part, std::optional<std::size_t> mode) {
  OutWeights weights{std::vector(part.all_modes().size(), mode ? 0.0 : 1.0), mode ? 0.0 : 1.0};
  if (mode) weights.modes[*mode] = 1;
  return weights;
}

OutWeights OutWeights::of_planned_work(const Part& part) {
  return {std::vector(part.all_modes().size(), 0.0), 0, part.has_planned_work() ? 1.0 : 0.0};
}

OutWeights OutWeights::of_costs(const Part& part) {
  OutWeights weights{{}, part.failure_cost, part.planned_cost};
  for (const Mode& mode : part.all_modes()) weights.modes.push_back(mode.upkeep.failure_cost);
  return weights;
}

bool OutWeights::are_all_zero() const {
  return other_failure == 0 && planned == 0 &&
         std::ranges::all_of(modes, [](double weight) { return weight == 0; });
}

}  // namespace relsim::system::solver
