#pragma once

#include <vector>

#include "sim/exact/chain.hpp"

namespace relsim {

/// A chain seen at the ticks of one Poisson clock that is faster than any state (uniformization).
/// A discrete chain is its own jump chain, with one tick to the unit of time.
class JumpChain {
 public:
  explicit JumpChain(const Chain& chain);

  [[nodiscard]] StateIndex size() const { return ways_in_.size(); }
  [[nodiscard]] bool is_discrete() const { return ways_in_.is_discrete(); }
  [[nodiscard]] double tick_rate() const { return tick_rate_; }
  /// The multiplications in one `step`.
  [[nodiscard]] double work() const {
    return static_cast<double>(ways_in_.transitions()) + 4.0 * size();
  }

  /// Sets `after` to the distribution one tick after `before`.
  void step(const Distribution& before, Distribution& after) const;

 private:
  Chain ways_in_;
  double tick_rate_ = 1;
  std::vector<double> stay_;
};

/// While this lives, results below 1e-308 are 0 on this thread. Far states pass through that range
/// all the time, and a processor takes a hundred times longer over such numbers.
class FlushToZero {
 public:
  FlushToZero();
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
  ~FlushToZero();

 private:
  unsigned saved_mode_ = 0;
};

}  // namespace relsim
