#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "sim/random/boost_engine.hpp"
#include "sim/random/sampler.hpp"

namespace relsim {

/// The SplitMix64 generator of Steele, Lea and Flood. Each output is computed on its own, so many
/// can be at once.
class SplitMix64 {
 public:
  explicit constexpr SplitMix64(std::uint64_t seed) : state_(mix(seed + golden_gamma)) {}

  /// Returns an unrelated generator for each `word`.
  [[nodiscard]] constexpr SplitMix64 split(std::uint64_t word) const {
    return SplitMix64(state_ ^ mix((word + 1) * golden_gamma));
  }

  [[nodiscard]] constexpr std::uint64_t word(std::uint64_t index) const {
    return mix(state_ + (index + 1) * golden_gamma);
  }

  /// Returns the generator whose words are this one's from `count` on.
  [[nodiscard]] constexpr SplitMix64 skip(std::uint64_t count) const {
    SplitMix64 later = *this;
    later.state_ += count * golden_gamma;
    return later;
  }

 private:
  static constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15;

  static constexpr std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

/// Names a stream of random numbers by a path of words: seed, experiment, replication, purpose.
/// Each word is hashed in turn, so that no two paths are related the way seed + index would be.
/// The sampler is handed down the path, and so reaches every stream of a run.
class StreamAddress {
 public:
  explicit constexpr StreamAddress(std::uint64_t seed, Sampler sampler = Sampler::batch)
      : words_(seed), sampler_(static_cast<std::uint64_t>(sampler)) {}

  [[nodiscard]] constexpr StreamAddress operator/(std::uint64_t word) const {
    StreamAddress child = *this;
    child.words_ = words_.split(word);
    return child;
  }

  [[nodiscard]] constexpr SplitMix64 words() const { return words_; }
  [[nodiscard]] constexpr std::uint64_t word(std::uint64_t index) const {
    return words_.word(index);
  }
  [[nodiscard]] constexpr Sampler sampler() const { return static_cast<Sampler>(sampler_); }

 private:
  SplitMix64 words_;
  /// It fills a word, since copying an address just after a narrower store would stall.
  std::uint64_t sampler_;
};

/// The middle of one of 2^52 equal parts of the range from 0 to 1.
constexpr double uniform_from(std::uint64_t word) {
  return std::bit_cast<double>(word >> 12 | std::bit_cast<std::uint64_t>(1.0)) - (1 - 0x1p-53);
}

/// The uniforms that SplitMix64 gives, one after another. It costs nothing to start.
class Uniforms {
 public:
  explicit Uniforms(SplitMix64 words = SplitMix64(0)) : words_(words) {}

  double next() {
    const std::uint64_t word = words_.word(0);
    words_ = words_.skip(1);
    return uniform_from(word);
  }

 private:
  SplitMix64 words_;
};

/// The xoshiro256++ generator of Blackman and Vigna, as an engine for Boost.Random. It is seeded
/// in a few nanoseconds, which matters when replications are short. At an address of
/// `Sampler::boost`, its words come from Boost's engine instead.
class Stream {
 public:
  using result_type = std::uint64_t;
  static constexpr std::size_t seed_words = 4;

  explicit Stream(SplitMix64 seeds)
      : state_{seeds.word(0), seeds.word(1), seeds.word(2), seeds.word(3)} {}
  explicit Stream(StreamAddress address = StreamAddress(0)) : Stream(address.words()) {
    if (address.sampler() == Sampler::boost) [[unlikely]] {
      boost_ = BoostEngine(address.words());
      uses_boost_ = 1;
    }
  }

  [[nodiscard]] Sampler sampler() const {
    return uses_boost_ != 0 ? Sampler::boost : Sampler::batch;
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  result_type operator()() {
    if (uses_boost_ != 0) [[unlikely]] {
      // A copy is called, so that the compiler may still keep this object in registers.
      BoostEngine engine = boost_;
      const result_type word = engine();
      boost_ = engine;
      return word;
    }
    auto& [a, b, c, d] = state_;
    const result_type output = std::rotl(a + d, 23) + a;
    const result_type shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return output;
  }

  /// Strictly between 0 and 1.
  double uniform() { return uniform_from((*this)()); }

  bool chance(double probability) { return uniform() < probability; }

 private:
  std::array<std::uint64_t, seed_words> state_;
  BoostEngine boost_;
  std::uint32_t uses_boost_ = 0;  ///< It fills the object, for the same reason as in an address.
};

}  // namespace relsim
