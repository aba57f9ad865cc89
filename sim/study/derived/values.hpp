#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/simulator/simulator.hpp"
#include "sim/study/derived/derivation.hpp"

/// The value of a derived measure from those of its terms. The exact value reads no estimate, and
/// the estimate no exact value.
namespace relsim {

/// `terms` has a solution for each of the design's terms.
Solution derived_solution(const Derivation& derivation, const Design& design,
                          std::span<const Solution> terms);

struct DerivedEstimate {
  std::optional<Estimate> estimate;
  std::string no_estimate;
  /// For each input, about how much of the half-width is its own. It is infinite for one in doubt.
  std::vector<double> contributions;
  double bias = 0;       ///< As in `ErrorParts`.
  std::string distrust;  ///< As in `Simulator::Error`.
};

DerivedEstimate derived_estimate(const Derivation& derivation, const Simulator& simulator,
                                 std::span<const MeasureTerm> terms, const Scope& scope,
                                 double confidence);

}  // namespace relsim
