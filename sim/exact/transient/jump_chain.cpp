#include "sim/exact/transient/jump_chain.hpp"

#include <algorithm>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace relsim {

JumpChain::JumpChain(const Chain& chain) : ways_in_(chain.reversed()), stay_(chain.size()) {
  double fastest = 0;
  for (StateIndex state = 0; state < size(); ++state) {
    fastest = std::max(fastest, chain.exit_rate(state));
  }
  // With a margin, every state may stay put: no period arises, and 1 - share loses no digits.
  constexpr double margin = 1.05;
  if (!is_discrete() && fastest > 0) tick_rate_ = margin * fastest;
  for (StateIndex state = 0; state < size(); ++state) {
    stay_[state] =
        is_discrete() ? chain.stay_probability(state) : 1 - chain.exit_rate(state) / tick_rate_;
  }
}

void JumpChain::step(const Distribution& before, Distribution& after) const {
  after.resize(size());
  const double tick = 1 / tick_rate_;
  double total = 0;
  for (StateIndex state = 0; state < size(); ++state) {
    double inflow = 0;
    for (const auto& [source, rate] : ways_in_.from(state)) {
      inflow += before[source] * (rate * tick);
    }
    after[state] = inflow + before[state] * stay_[state];
    total += after[state];
  }
  // The rounding of `stay_` would otherwise make or lose the same trifle at every tick.
  const double repair = 1 / total;
  for (double& probability : after) probability *= repair;
}

#ifdef __SSE2__
FlushToZero::FlushToZero() : saved_mode_(_MM_GET_FLUSH_ZERO_MODE()) {
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
}
FlushToZero::~FlushToZero() { _MM_SET_FLUSH_ZERO_MODE(saved_mode_); }
#else
FlushToZero::FlushToZero() = default;
FlushToZero::~FlushToZero() = default;
#endif

}  // namespace relsim
