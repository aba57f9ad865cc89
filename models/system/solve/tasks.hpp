#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system::solver {

[[nodiscard]] inline bool is_zero(const Law& law) { return law.max() == 0; }

/// Whether its units can fail by themselves, in any mode.
[[nodiscard]] bool can_fail_by_itself(const Part& part);
/// Whether a used unit is as good as a new one, in all modes.
[[nodiscard]] bool is_memoryless(const Part& part);
/// Whether it has one life that starts new, full repairs, and no planned work but `replace_at`.
[[nodiscard]] bool is_simple(const Part& part);

/// One kind of work on a part's units, apart from its laws of failure. It points into the part.
struct Task {
  const Law* time;  ///< Null for a failure that is never repaired.
  std::optional<std::size_t> crew;
  int priority;
  std::optional<std::size_t> stock;
  bool is_inspected;
};

/// Whether anything but its modes can fail a unit. `is_struck` says that a shock can.
[[nodiscard]] inline bool fails_as_a_whole(const Part& part, bool is_struck) {
  return is_struck || part.fails_to_start > 0 || part.starts_down;
}

/// Returns what follows each way in which a unit can go out.
std::vector<Task> tasks_of(const Part& part, bool is_struck);

/// What a measure adds up for a unit that goes out.
struct OutWeights {
  std::vector<double> modes;  ///< As in `Part::all_modes`.
  double other_failure = 0;   ///< By a shock or a failed start.
  double planned = 0;

  static OutWeights of_failures(const Part& part, std::optional<std::size_t> mode = std::nullopt);
  static OutWeights of_planned_work(const Part& part);
  static OutWeights of_costs(const Part& part);
  [[nodiscard]] bool are_all_zero() const;
};

}  // namespace relsim::system::solver
