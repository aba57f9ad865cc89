#pragma once

#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/transient/jump_chain.hpp"
#include "sim/exact/transient/means.hpp"
#include "sim/exact/transient/steady_regime.hpp"

namespace relsim {

/// The observed means after each tick of the jump chain. Those at a time are their average over
/// the Poisson number of ticks, which costs nothing that grows with the chain.
class TickSeries {
 public:
  /// All but the deadline must outlive this.
  TickSeries(const Chain& chain, const JumpChain& jumps, const Distribution& initial,
             const std::vector<Weights>& observed, const Deadline& deadline);

  /// About how many ticks `means` needs, unless the chain settles sooner.
  [[nodiscard]] double ticks_for(double t) const;
  /// Follows the chain until it has settled or has made `ticks`; says whether it has settled.
  bool settles_within(double ticks);

  Means means(double t);

 private:
  struct Term {
    StateIndex state;
    double weight;
  };

  [[nodiscard]] std::size_t recorded() const { return sums_.size() / observed_.size() - 1; }
  [[nodiscard]] std::vector<double> current_means() const;
  void record(const std::vector<double>& means);
  void tick();
  Means after_ticks(std::size_t ticks);
  Means poisson_average(double t);

  const Chain& chain_;
  const JumpChain& jumps_;
  const std::vector<Weights>& observed_;
  Deadline deadline_;
  std::vector<std::vector<Term>> terms_;  ///< The weights that are not 0.
  std::vector<double> largest_weights_;

  Distribution now_, before_;
  std::vector<double> means_;  ///< They are stored tick after tick.
  std::vector<double> sums_;   ///< These sum the means of all earlier ticks.
  std::size_t next_look_ = 32;
  std::optional<SteadyRegime> regime_;
  std::size_t regime_start_ = 0;
};

}  // namespace relsim
