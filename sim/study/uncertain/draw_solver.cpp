#include "sim/study/uncertain/draw_solver.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/study/compare.hpp"
#include "sim/study/solutions.hpp"

namespace relsim {

SolvedValues DrawSolver::at(const Uncertainty::Choose& choose, bool is_remote) const {
  deadline_.check();
  try {
    return at(uncertainty_->draw(choose));
  } catch (const InputError&) {
    if (!is_remote) throw;
    return SolvedValues(measures_.size(), {.failure = "a draw is not valid for the model"});
  }
}

SolvedValues DrawSolver::at(const std::vector<double>& values) const {
  SolvedValues found;
  for (const ParameterFormula& formula : formulas_) {
    const double value = formula(values);
    found.push_back({value, 1 - value, std::abs(value)});
  }
  if (!is_quick()) {
    const Design design = uncertainty_->design_at(values, measures_, deadline_);
    for (const Solution& solution : solutions_of(design, deadline_)) {
      if (solution.out_of_time) throw OutOfTime();
      const Exact exact = solution.exact.value_or(Exact());
      found.push_back({exact.value, exact.complement.value_or(1 - exact.value),
                       std::abs(exact.value),
                       exact.relative_error * scale_of(measures_[found.size()].kind, exact)});
      if (!solution.exact)
        found.back().failure =
            fmt::format("at {}, {}", uncertainty_->describe(values), solution.no_exact);
    }
  }
  for (SolvedValue& each : found) {
    if (!std::isfinite(each.value))
      each = {.failure =
                  fmt::format("it is no finite number at {}", uncertainty_->describe(values))};
  }
  return found;
}

std::vector<Solution> at_medians(const Design& design, const Deadline& deadline) {
  const Uncertainty& uncertainty = *design.uncertainty;
  const std::vector<double> medians = uncertainty.draw_at(std::vector<double>(uncertainty.size()));
  std::vector<Solution> solutions =
      solutions_of(uncertainty.design_at(medians, design.measures, deadline), deadline);
  if (std::ranges::any_of(solutions, &Solution::out_of_time)) throw OutOfTime();
  return solutions;
}

}  // namespace relsim
