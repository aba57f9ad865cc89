#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "models/system/failure_mode.hpp"

namespace relsim::system {

/// Numbers parts and blocks together: the parts come first, and a block comes after its members.
using NodeId = std::size_t;

struct Switch {
  double success = 1;
  std::optional<Law> delay;    ///< Absent if it is always zero.
  std::optional<NodeId> part;  ///< Always a part, never a block.

  [[nodiscard]] bool is_perfect() const { return success == 1 && !delay && !part; }
};

/// What follows a unit's failure. The members mean what those of `Part` do.
struct Upkeep {
  std::optional<Law> repair;
  std::optional<std::size_t> crew;
  int priority = 0;
  std::optional<std::size_t> stock;
  std::optional<double> inspect_every;
  std::optional<double> inspect_first;
  double restores = 1;
  double failure_cost = 0;
};

/// One of a part's `modes`, with the part's defaults filled in.
struct Mode {
  std::string name;
  FailureMode failure;  ///< It has no life if its rate is 0.
  Upkeep upkeep;
  bool renews_unit = false;  ///< Its repair acts on all modes, not on itself alone.
};

/// Planned work by the calendar.
struct Service {
  double every = 0;
  double first = 0;
  Law takes = Law::constant(0);
  double restores = 1;
};

struct Part {
  std::string name;
  int count = 1;
  int need = 1;
  /// It has no life if the part has `modes` or `survival`, or fails only in other ways.
  FailureMode failure;
  /// Such a part has no repair, stock, shock or anything else that could change it.
  std::optional<double> survival;
  double idle_ageing = 1;       ///< The `standby` factor, with its default filled in.
  std::vector<double> load{1};  ///< By the number of units out; the last entry repeats.
  Switch switch_over;
  // With `modes`, these keys are left for shocks, failed starts, `starts: down` and planned work.
  std::optional<Law> repair;  ///< Absent: never repaired. A constant 0 for a swap at once.
  std::optional<std::size_t> crew;
  int priority = 0;
  std::optional<std::size_t> stock;
  bool starts_down = false;
  std::optional<double> inspect_every;
  std::optional<double> replace_at;
  Law replacement = Law::constant(0);
  /// The complement of `survival` with all its digits, where the scenario gives it.
  std::optional<double> failure_probability;
  std::vector<Mode> modes;
  std::optional<double> inspect_first;  ///< Absent if it is `inspect_every`.
  double restores = 1;                  ///< The share of used-up life that a repair takes away.
  double age = 0;                       ///< The life used up at the start, in every mode.
  double fails_to_start = 0;
  std::optional<Service> service;
  bool defer = false;
  double failure_cost = 0;
  double planned_cost = 0;

  [[nodiscard]] double load_with(int units_out) const {
    return load[std::min(static_cast<std::size_t>(units_out), load.size() - 1)];
  }
  /// The chance that a unit is unsound from the start and for good.
  [[nodiscard]] double unsound_chance() const {
    return failure_probability.value_or(1 - survival.value_or(1));
  }
  [[nodiscard]] bool has_planned_work() const { return replace_at || service; }
  [[nodiscard]] Upkeep upkeep() const {
    return {repair, crew, priority, stock, inspect_every, inspect_first, restores, failure_cost};
  }
  /// Returns its `modes`, or its one `life` as a mode with no name.
  [[nodiscard]] std::vector<Mode> all_modes() const {
    return failure.has_life() ? std::vector{Mode{"", failure, upkeep()}} : modes;
  }
};

}  // namespace relsim::system
