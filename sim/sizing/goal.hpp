#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/sizing/ranges.hpp"

namespace relsim::sizing {

/// What can be said of the designs whose variables lie in some ranges.
struct Assessment {
  std::optional<bool> feasible;  ///< Unknown if the ranges allow both.
  Range cost;                    ///< The objective, negated if it is maximized.
  /// How far the requirements are missed at worst, on a logarithmic scale. If all are met it is
  /// 0 or less: the narrowest margin.
  double shortfall = 0;
};

/// The requirements and the objective.
struct Goal {
  std::vector<Formula> requirements;  ///< Each is a comparison.
  Formula objective;
  bool maximizes = false;
  std::vector<std::string> requirement_texts;
  std::string objective_text;

  [[nodiscard]] Assessment judge(std::span<const Range> variables) const;
  [[nodiscard]] int compare_costs(DoubleDouble a, DoubleDouble b) const {
    return compare(a, b, objective.reads_measures());
  }
  /// `rising` if a greater value of the variable never makes a design worse in any respect.
  [[nodiscard]] Monotonicity preference(std::size_t variable,
                                        std::span<const Range> variables) const;
};

/// The two sides of a comparison, which wants `small` below `large`.
struct Inequality {
  std::size_t small;
  std::size_t large;
  bool strict;

  /// Nothing for `==` and `!=`.
  static std::optional<Inequality> of(const Formula& requirement);
};

}  // namespace relsim::sizing
