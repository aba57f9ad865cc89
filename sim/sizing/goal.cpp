#include "sim/sizing/goal.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::sizing {
namespace {

/// Beyond the logarithm of any ratio of doubles.
constexpr double widest_gap = 1500;

/// Ratios put a loss of 1e-9 and a weight of 60 kg on one scale.
double gap_between(DoubleDouble small, DoubleDouble large) {
  const double gap = small.head > 0 && large.head > 0    ? logarithm(small / large)
                     : small.head > 0 && large.head == 0 ? widest_gap / 2 + std::asinh(small.head)
                                                         : std::asinh((small - large).head);
  return std::isnan(gap) ? widest_gap : std::clamp(gap, -widest_gap, widest_gap);
}

double gap_of(const Formula& requirement, const std::vector<Range>& terms) {
  if (const auto sides = Inequality::of(requirement)) {
    return gap_between(terms[sides->small].high, terms[sides->large].low);
  }
  if (terms.back().low.head == 1) return -widest_gap;
  const Formula::Term& whole = requirement.terms().back();
  return std::abs(gap_between(terms[whole.left].high, terms[whole.right].low));
}

}  // namespace

std::optional<Inequality> Inequality::of(const Formula& requirement) {
  const Formula::Term& whole = requirement.terms().back();
  const Operation operation = whole.operation;
  const bool strict = operation == Operation::less || operation == Operation::greater;
  if (operation == Operation::less || operation == Operation::less_equal) {
    return Inequality{whole.left, whole.right, strict};
  }
  if (operation == Operation::greater || operation == Operation::greater_equal) {
    return Inequality{whole.right, whole.left, strict};
  }
  return std::nullopt;
}

Assessment Goal::judge(std::span<const Range> variables) const {
  const Range value = objective.evaluate(variables).back();
  Assessment assessment{true, maximizes ? Range{-value.high, -value.low} : value};
  if (value.is_undefined()) return {false, Range::at(Range().high), widest_gap};
  double missed = 0;
  double margin = -widest_gap;
  for (const Formula& requirement : requirements) {
    const std::vector<Range> terms = requirement.evaluate(variables);
    if (terms.back().high.head != 1) assessment.feasible = false;
    if (terms.back().low.head != 1 && assessment.feasible == true) assessment.feasible.reset();
    const double gap = gap_of(requirement, terms);
    missed += std::max(gap, 0.0);
    margin = std::max(margin, gap);
  }
  assessment.shortfall = assessment.feasible == true ? std::min(margin, 0.0) : missed;
  return assessment;
}

Monotonicity Goal::preference(std::size_t variable, std::span<const Range> variables) const {
  Monotonicity direction = objective.direction(variable, variables);
  if (!maximizes) direction = reversed(direction);
  for (const Formula& requirement : requirements) {
    direction = combined(direction, requirement.direction(variable, variables));
  }
  return direction;
}

}  // namespace relsim::sizing
