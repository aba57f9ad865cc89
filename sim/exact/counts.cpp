#include "sim/exact/counts.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include <fmt/core.h>

namespace relsim::counting {

void check_spread(std::size_t values) {
  if (values <= max_counts) return;
  throw NoExact(fmt::format("the number of items spreads over more than {} values", max_counts));
}

Counts::Counts(std::int64_t first, std::vector<ExtendedRange> weights)
    : first_(first),
      masses_(std::move(weights)),
      below_(masses_.size() + 1),
      at_least_(masses_.size() + 1) {
  const ExtendedRange scale = 1 / std::accumulate(masses_.begin(), masses_.end(), ExtendedRange{0});
  for (ExtendedRange& mass : masses_) mass *= scale;
  std::partial_sum(masses_.begin(), masses_.end(), below_.begin() + 1);
  std::partial_sum(masses_.rbegin(), masses_.rend(), at_least_.rbegin() + 1);
}

Counts Counts::around(std::int64_t mode, std::int64_t last,
                      const std::function<ExtendedRange(std::int64_t)>& ratio) {
  std::vector<ExtendedRange> weights{1};
  std::int64_t first = mode;
  for (; first > 0 && weights.back() > negligible; --first) {
    weights.push_back(weights.back() / ratio(first));
    check_spread(weights.size());
  }
  std::ranges::reverse(weights);
  for (std::int64_t n = mode; n < last && weights.back() > negligible; ++n) {
    weights.push_back(weights.back() * ratio(n + 1));
    check_spread(weights.size());
  }
  return {first, std::move(weights)};
}

Counts Counts::poisson(ExtendedRange mean) {
  constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max() / 2;
  return around(static_cast<std::int64_t>(std::min<ExtendedRange>(mean, endless)), endless,
                [mean](std::int64_t n) { return mean / static_cast<ExtendedRange>(n); });
}

std::size_t Counts::position(std::int64_t n) const {
  return static_cast<std::size_t>(std::clamp(n, first_, last() + 1) - first_);
}

ExtendedRange Counts::at(std::int64_t n) const {
  return n < first_ || n > last() ? 0 : masses_[position(n)];
}

Probability Counts::is(std::int64_t n) const {
  return probability_of(at(n), below(n) + at_least(n + 1));
}

ExtendedRange Counts::mean_beyond(std::int64_t n) const {
  ExtendedRange sum = 0;
  for (std::int64_t value = last(); value >= first_ && value > n; --value) {
    sum += static_cast<ExtendedRange>(value - n) * at(value);
  }
  return sum;
}

Counts Counts::within(std::int64_t from, std::int64_t to) const {
  return {std::max(from, first_),
          {masses_.begin() + static_cast<std::ptrdiff_t>(position(from)),
           masses_.begin() + static_cast<std::ptrdiff_t>(position(std::min(to, last()) + 1))}};
}

Counts Counts::taken_from(std::int64_t total) const {
  return {total - last(), {masses_.rbegin(), masses_.rend()}};
}

}  // namespace relsim::counting
