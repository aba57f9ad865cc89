#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sim/exact/solution.hpp"

namespace relsim::counting {

/// Wider than a double in range as well as in digits, so that products of tiny factors survive.
using ExtendedRange = long double;

/// Far enough below the least double that nothing smaller can show in a result.
inline constexpr ExtendedRange negligible = 1e-345L;

inline constexpr std::int64_t max_counts = 2'000'000;
/// Throws NoExact if a law would spread over more than `max_counts` values.
void check_spread(std::size_t values);

inline Probability probability_of(ExtendedRange yes, ExtendedRange no) {
  return {static_cast<double>(yes / (yes + no)), static_cast<double>(no / (yes + no))};
}

/// The law of a whole number, such as the items at a station. Both tails are summed directly.
class Counts {
 public:
  /// The weights of `first`, `first + 1`... need not sum to 1.
  Counts(std::int64_t first, std::vector<ExtendedRange> weights);

  /// The law on 0 to `last` that peaks at `mode`, with P(n) = P(n - 1) `ratio(n)`. Working outward
  /// from the peak, nothing overflows and the negligible ends are never visited.
  static Counts around(std::int64_t mode, std::int64_t last,
                       const std::function<ExtendedRange(std::int64_t)>& ratio);
  static Counts poisson(ExtendedRange mean);

  [[nodiscard]] std::int64_t first() const { return first_; }
  [[nodiscard]] std::int64_t last() const { return first_ + std::ssize(masses_) - 1; }
  [[nodiscard]] ExtendedRange at(std::int64_t n) const;
  [[nodiscard]] ExtendedRange below(std::int64_t n) const { return below_[position(n)]; }
  [[nodiscard]] ExtendedRange at_least(std::int64_t n) const { return at_least_[position(n)]; }
  [[nodiscard]] Probability is(std::int64_t n) const;
  /// E[max(N - n, 0)].
  [[nodiscard]] ExtendedRange mean_beyond(std::int64_t n) const;

  /// Given that N lies from `from` to `to`.
  [[nodiscard]] Counts within(std::int64_t from, std::int64_t to) const;
  /// The law of N + shift, and of total - N.
  [[nodiscard]] Counts plus(std::int64_t shift) const { return {first_ + shift, masses_}; }
  [[nodiscard]] Counts taken_from(std::int64_t total) const;

 private:
  [[nodiscard]] std::size_t position(std::int64_t n) const;

  std::int64_t first_;
  std::vector<ExtendedRange> masses_;
  std::vector<ExtendedRange> below_;
  std::vector<ExtendedRange> at_least_;
};

}  // namespace relsim::counting
