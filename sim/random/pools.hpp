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

  /// False if the purposes are few enough to keep their own streams. `next` needs it true.
  [[nodiscard]] bool in_use() const { return in_use_; }

  void restart(StreamAddress address);

  double next(std::size_t purpose) {
    const Tap& tap = taps_[purpose];
    return tap.scale * pools_[tap.pool].next();
  }

  /// Three steps of fetching what `next` reads; each reads what the one before fetched.
  [[gnu::always_inline]] void prefetch_tap(std::size_t purpose) const {
    if (in_use_) __builtin_prefetch(&taps_[purpose]);
  }
  [[gnu::always_inline]] void prefetch_pool(std::size_t purpose) const {
    if (has_many_pools_) prefetch(pools_[taps_[purpose].pool], Variates::busy_bytes);
  }
  [[gnu::always_inline]] void prefetch_law(std::size_t purpose) const {
    if (has_many_pools_) pools_[taps_[purpose].pool].prefetch_law();
  }

 private:
  struct Tap {
    double scale = 0;
    std::size_t pool = 0;
  };

  bool in_use_ = false;
  bool has_many_pools_ = false;  ///< Too many to stay in the cache.
  std::vector<Tap> taps_;
  std::vector<Variates> pools_;
  std::shared_ptr<const std::vector<Law>> forms_;  ///< The law of each pool.
};

}  // namespace relsim
