#pragma once

#include "sim/study/uncertain/score_quadrature.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {

/// Solves some measures at any draw.
class DrawSolver {
 public:
  DrawSolver(const Uncertainty& uncertainty, std::vector<MeasureRequest> measures,
             const Deadline& deadline)
      : uncertainty_(&uncertainty),
        measures_(std::move(measures)),
        formulas_(ParameterFormula::all_of(measures_)),
        deadline_(deadline) {}

  [[nodiscard]] const std::vector<MeasureRequest>& measures() const { return measures_; }
  [[nodiscard]] bool is_quick() const { return !formulas_.empty(); }

  /// A draw that the model cannot take is an error unless it is remote.
  [[nodiscard]] SolvedValues at(const Uncertainty::Choose& choose, bool is_remote) const;

 private:
  [[nodiscard]] SolvedValues at(const std::vector<double>& values) const;

  const Uncertainty* uncertainty_;
  std::vector<MeasureRequest> measures_;
  std::vector<ParameterFormula> formulas_;
  Deadline deadline_;
};

/// The solutions where the uncertain parameters stand at their medians. It may throw OutOfTime.
std::vector<Solution> at_medians(const Design& design, const Deadline& deadline);

}  // namespace relsim
