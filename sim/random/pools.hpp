#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sim/random/variates.hpp"

namespace relsim {

/// The draws of a large model, where a batch for each purpose would crowd the cache. Purposes whose
/// laws differ only in scale take turns at one stream. The draws are as independent as ever, but
/// those of two similar designs no longer stay in step.
class Pools {
 public:
  Pools() = default;
  /// Takes the law of each purpose, or null where there is none.
  explicit Pools(const std::vector<const Law*>& laws);

  /// False if the purposes are few, or their laws have little in common. `next` needs it true.
  [[nodiscard]] bool in_use() const { return in_use_; }

  void restart(StreamAddress address);

  double next(std::size_t purpose) {
    const Tap& tap = taps_[purpose];
    return tap.scale * pools_[tap.pool].next();
  }

  [[gnu::always_inline]] void prefetch(std::size_t purpose) const {
    __builtin_prefetch(&taps_[purpose]);
  }

 private:
  struct Tap {
    double scale = 0;
    std::size_t pool = 0;
  };

  bool in_use_ = false;
  std::vector<Tap> taps_;
  std::vector<Variates> pools_;
  std::shared_ptr<const std::vector<Law>> forms_;  ///< The law of each pool.
};

}  // namespace relsim
