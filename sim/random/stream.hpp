#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace relsim {

/// Names a stream of random numbers by a path of words: seed, experiment, replication, purpose.
/// Each word is hashed in turn, so that no two paths are related the way seed + index would be.
class StreamAddress {
 public:
  explicit constexpr StreamAddress(std::uint64_t seed) : hash_(mix(seed + golden_gamma)) {}

  [[nodiscard]] constexpr StreamAddress operator/(std::uint64_t word) const {
    return StreamAddress(hash_ ^ mix((word + 1) * golden_gamma));
  }

  /// The outputs of SplitMix64 from this address. Each is computed on its own, so many can be at
  /// once.
  [[nodiscard]] constexpr std::uint64_t word(std::uint64_t index) const {
    return mix(hash_ + (index + 1) * golden_gamma);
  }

  /// The address whose words are this one's from `count` on.
  [[nodiscard]] constexpr StreamAddress skip(std::uint64_t count) const {
    StreamAddress later = *this;
    later.hash_ += count * golden_gamma;
    return later;
  }

 private:
  static constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15;

  static constexpr std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t hash_;
};

/// The middle of one of 2^52 equal parts of the range from 0 to 1.
constexpr double uniform_from(std::uint64_t word) {
  return std::bit_cast<double>(word >> 12 | std::bit_cast<std::uint64_t>(1.0)) - (1 - 0x1p-53);
}

/// The uniforms that an address's words give, one after another. It costs nothing to start.
class Uniforms {
 public:
  explicit Uniforms(StreamAddress address = StreamAddress(0)) : words_(address) {}

  double next() {
    const std::uint64_t word = words_.word(0);
    words_ = words_.skip(1);
    return uniform_from(word);
  }

 private:
  StreamAddress words_;
};

/// The xoshiro256++ generator of Blackman and Vigna, as an engine for Boost.Random. It is seeded
/// in a few nanoseconds, which matters when replications are short.
class Stream {
 public:
  using result_type = std::uint64_t;
  static constexpr std::size_t seed_words = 4;

  explicit Stream(StreamAddress address = StreamAddress(0))
      : state_{address.word(0), address.word(1), address.word(2), address.word(3)} {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  result_type operator()() {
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
};

}  // namespace relsim
