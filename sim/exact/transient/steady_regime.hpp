#pragma once

#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"
#include "sim/exact/transient/means.hpp"

namespace relsim {

/// A distribution that keeps its shape for ever: it stands still, or all its states lose the same
/// share to the absorbing states (the quasi-stationary regime).
class SteadyRegime {
 public:
  /// The regime that `now` is in, if it is in one. `before` is the distribution one tick earlier.
  /// A drift may be too slow to show in a tick, so the shape is also checked by solving the chain.
  static std::optional<SteadyRegime> recognise(const Chain& chain, const Distribution& before,
                                               const Distribution& now,
                                               const std::vector<Weights>& observed,
                                               const Deadline& deadline);

  /// The share that is absorbed in a unit of time, or in a step.
  [[nodiscard]] double leak() const { return leak_; }

  /// The means once all but exp(-decay) of what could be absorbed has been.
  [[nodiscard]] std::vector<double> after_decay(double decay) const;
  /// The means `duration` after that, and their integrals over this time.
  [[nodiscard]] Means carried_on(double decay, double duration) const;

 private:
  bool discrete_ = false;
  double leak_ = 0;
  /// The part of each mean that stays, that decays, and that the decay turns into in the end.
  std::vector<double> lasting_, decaying_, gained_;
};

}  // namespace relsim
