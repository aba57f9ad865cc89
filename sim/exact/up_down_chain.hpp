#pragma once

#include <optional>
#include <vector>

#include "sim/exact/chain.hpp"
#include "sim/exact/solution.hpp"
#include "sim/exact/transient.hpp"

namespace relsim {

/// The reliability measures of a chain whose states are each up or down. Each piece of work is done
/// when first needed and then kept. Any measure may throw NoExact.
class UpDownChain {
 public:
  /// The chain must outlive this. For measures of the first failure alone, its down states need
  /// no transitions.
  UpDownChain(const Chain& chain, Distribution initial, std::vector<bool> up,
              const Deadline& deadline);

  // These describe the first failure, which is at time 0 if the chain starts down.
  Probability reliability(double t);
  /// In discrete time, the probability that the first failure is the step from t to t + 1.
  double density(double t);
  double hazard(double t);
  /// Infinite unless a failure is sure, as is `life_sd`.
  double mttf();
  double life_sd();
  /// The least time with this unreliability; infinite if it is never reached.
  double life_quantile(double unreliability);

  // These give a measure at a time, or up to it.
  Probability availability(double t);
  Probability mean_availability(double t);
  double failures(double t);

  // These describe the long run.
  const Distribution& long_run_distribution();
  Probability availability();
  double failure_frequency();
  double mean_up_time();
  double mean_down_time();
  Probability interval_reliability(double t);

 private:
  [[nodiscard]] Transient follow_until_down(const Distribution& initial) const;
  Transient& until_failure();
  Transient& from_start();

  const Chain* chain_;
  Distribution initial_;
  std::vector<bool> down_;
  Deadline deadline_;
  std::optional<Transient> until_failure_, from_start_, from_long_run_;
  std::optional<Distribution> long_run_;
  std::optional<double> mttf_;
};

}  // namespace relsim
