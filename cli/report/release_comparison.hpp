#pragma once

#include <string>
#include <vector>

#include "sim/study/result.hpp"

namespace relsim::cli {

/// Whether chance can explain the gap between a stored estimate and a fresh one, at the
/// `refutation_level`. `confidence` is that of the stored interval.
bool agree_within_errors(const Estimate& stored, const Estimate& fresh, double confidence);

/// The estimates of a repeated scenario against those that another release stored.
struct ReleaseComparison {
  std::size_t agreeing = 0;
  /// These many have no fresh estimate, since the time ran out.
  std::size_t unreached = 0;
  /// A phrase for each measure that differs beyond the errors, with both estimates.
  std::vector<std::string> differences;

  /// Compares the measures of one point of `result`, which are matched by name and time.
  void add(const std::vector<MeasureResult>& stored, const PointResult& fresh,
           const ScenarioResult& result);
};

}  // namespace relsim::cli
