#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/events/prefetch.hpp"
#include "sim/random/batch.hpp"
#include "sim/random/choices.hpp"
#include "sim/random/tail.hpp"

namespace relsim {

/// The draws from one law for one purpose, such as the lives of one part. Giving each purpose a
/// stream of its own keeps the random numbers of two similar designs in step.
///
/// Draws are made in batches, which start small and grow, so that a short replication wastes
/// little. The sequence depends on the address alone, which also says whose sampler makes it.
class Variates {
 public:
  /// The law must outlive this. The more `purposes` a model has, the less each keeps in the cache.
  explicit Variates(const Law& law, std::size_t purposes = 1);

  void restart(StreamAddress address) {
    words_ = address.words();
    // Where the last replication took just one draw, the next will hardly want a batch.
    starts_singly_ = refills_ <= 1 && next_ <= 1;
    next_ = 0;
    end_ = 0;
    refills_ = 0;
    if (sampler_ == nullptr || address.sampler() != Sampler::batch) restart_unbatched(address);
  }

  double next() {
    if (next_ == end_) [[unlikely]] {
      refill();
    }
    return ready()[next_++];
  }

  /// In a model of many purposes, `next` reads only this much of the object.
  static constexpr std::size_t busy_bytes = 120;

  /// Starts to bring the law into the cache, if the next draw will need it.
  [[gnu::always_inline]] void prefetch_law() const {
    const void* const wanted = next_ == end_ ? static_cast<const void*>(law_) : this;
    prefetch(*static_cast<const char*>(wanted), sizeof(Law));
  }

  /// The same as `next` for each element, but faster.
  void fill(std::span<double> values);

  [[nodiscard]] const Law& law() const { return *law_; }

  /// From now on `choices` knows of each draw that lies in the tail, and can force one. The draws
  /// then come one at a time, from the next `restart` on. With no tail, nothing changes.
  void let_force(std::optional<Tail> tail, Choices& choices);
  [[nodiscard]] const Tail* forced_tail() const { return tail_.get(); }
  /// Draws from the same law that `choices` knows nothing of.
  Variates& unforced() { return tail_ ? components_.front() : *this; }

 private:
  void refill();
  std::size_t attempt(std::span<double> values);
  std::size_t draw_unbatched(std::span<double> values);
  std::size_t draw_from_components(std::span<double> values);
  double draw_forcibly();
  void restart_unbatched(StreamAddress address);

  double* ready() { return large_batch_.empty() ? small_batch_.data() : large_batch_.data(); }

  std::uint32_t next_ = 0;
  std::uint8_t end_ = 0;
  std::uint8_t refills_ = 0;  ///< Since the restart; counted only while the batches grow.
  bool starts_singly_ = false;
  simd::InstructionSet set_;
  std::vector<double> large_batch_;
  std::array<double, simd::greatest_width> small_batch_{};  ///< In its place if that is empty.
  const Law* law_;
  BatchSampler sampler_;  ///< It is null for a mixture, a forced tail and Boost's engine.
  SplitMix64 words_{0};
  /// The branches of a mixture or, with a forced tail, the unforced draws.
  std::vector<Variates> components_;
  std::shared_ptr<const Tail> tail_;
  Choices* choices_ = nullptr;
  std::optional<BoostEngine> boost_;  ///< It makes all the draws under `Sampler::boost`.
};

}  // namespace relsim
