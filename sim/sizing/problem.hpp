#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/sizing/axis.hpp"
#include "sim/sizing/goal.hpp"
#include "sim/study/scenario.hpp"

namespace relsim::sizing {

using AxisSet = std::vector<std::size_t>;

/// A measure that the goal reads, and what the model knows of it.
struct GoalMeasure {
  Field name;
  MeasureKind kind = MeasureKind::number;
  std::vector<Monotonicity> directions;  ///< Along each axis.
  /// If it is a product of probabilities: the axes on which each factor depends.
  std::vector<AxisSet> factors;
  bool complement = false;  ///< It is 1 minus that product.
  bool is_derived = false;

  /// What it can be at all.
  [[nodiscard]] Range natural_range() const;
};

/// The designs of a scenario among which one is to be chosen.
struct Space {
  const Scenario* scenario;
  std::vector<Parameter> fixed;  ///< The point of a sweep.
  std::vector<Axis> axes;
  Deadline deadline;  ///< For preparing the models.

  [[nodiscard]] std::vector<Parameter> parameters(const Position& position) const;
  /// The model with just these measures. An InputError says that there is no such design.
  [[nodiscard]] Design design(const Position& position,
                              std::span<const GoalMeasure> measures) const;
  [[nodiscard]] Position lowest() const { return Position(axes.size()); }
  [[nodiscard]] Position highest() const;
  [[nodiscard]] bool has_real_axis() const;
  /// How many designs there are.
  [[nodiscard]] double size() const;
};

/// The `size` section of a scenario, which must outlive it.
struct Problem {
  Space space;
  Goal goal;
  std::vector<GoalMeasure> measures;
  Position valid;        ///< A design that exists.
  RunSettings settings;  ///< The run settings of the valid design.
  /// Axes that meet in one thing of the model, so that together they may make a design invalid.
  std::vector<AxisSet> coupled;

  /// Finds every input error.
  static Problem read(const Scenario& scenario, std::vector<Parameter> fixed,
                      const Deadline& deadline = {});

  /// The goal's variables for the designs from `low` to `high`.
  [[nodiscard]] std::vector<Range> variables(const Position& low, const Position& high,
                                             std::span<const Range> measured) const;
  [[nodiscard]] std::vector<Range> natural_ranges() const;
};

}  // namespace relsim::sizing
