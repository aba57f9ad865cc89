#include "models/queue/solve/level_crossing.hpp"

#include <algorithm>

#include "models/queue/solve/events_during.hpp"

namespace relsim::queue {
namespace {

/// The weights of the numbers of items that departures leave behind, found one by one.
class Levels {
 public:
  explicit Levels(const EventsDuring& arrivals)
      : arrivals_(arrivals), per_step_down_(1 / std::max(arrivals.none, 1 / (huge * huge))) {
    append(1);
  }

  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  [[nodiscard]] bool died_out() const { return weights_.back() < negligible * total_; }

  void extend() {
    append(jumps_across_top() * per_step_down_);
    if (weights_.back() > huge) rescale();
  }

  /// With the share of time full appended, given that the last level found is the last place.
  [[nodiscard]] Counts with_overflow() && {
    const std::size_t places = size() - 1;
    ExtendedRange excess = arrivals_.beyond_most;
    ExtendedRange overflow = weights_[0] * excess;
    for (std::size_t items = 1; items <= places; ++items) {
      overflow += weights_[items] * excess;
      excess += more_than(places - items);
    }
    weights_.push_back(overflow);
    return std::move(*this).counts();
  }

  [[nodiscard]] Counts counts() && { return {0, std::move(weights_)}; }

 private:
  static constexpr std::size_t block = 32;
  static constexpr ExtendedRange huge = 1e1000L;

  [[nodiscard]] ExtendedRange more_than(std::size_t count) const {
    return count < arrivals_.more_than.size() ? arrivals_.more_than[count] : 0;
  }

  void append(ExtendedRange weight) {
    if (size() % block == 0) block_sums_.push_back(0);
    weights_.push_back(weight);
    block_sums_.back() += weight;
    total_ += weight;
  }

  /// Goes down by blocks, and skips those whose share is provably below the rounding error. The
  /// cost of a level thus hardly grows with their number, even if the service has a heavy tail.
  [[nodiscard]] ExtendedRange jumps_across_top() const {
    constexpr ExtendedRange unseen = 1e-19L;
    const std::size_t next = size();
    ExtendedRange sum = weights_[0] * more_than(next - 1);
    for (std::size_t index = block_sums_.size(); index-- > first_live_block_;) {
      const std::size_t end = std::min(next, (index + 1) * block);
      const ExtendedRange likeliest_jump = more_than(next - end + 1);
      if (likeliest_jump * total_ <= unseen * sum) break;
      if (likeliest_jump * block_sums_[index] <= unseen * sum) continue;
      sum += jumps_from(std::max<std::size_t>(index * block, 1), end);
    }
    return sum;
  }

  /// Four terms at once, since each addition must wait for the one before it.
  [[nodiscard]] ExtendedRange jumps_from(std::size_t level, std::size_t end) const {
    const std::size_t next = size();
    const std::vector<ExtendedRange>& jumps = arrivals_.more_than;
    if (next - level >= jumps.size()) level = next - jumps.size() + 1;
    const auto term = [&](std::size_t from) { return weights_[from] * jumps[next - from]; };
    ExtendedRange sum = 0;
    for (; level + 4 <= end; level += 4) {
      sum += (term(level) + term(level + 1)) + (term(level + 2) + term(level + 3));
    }
    for (; level < end; ++level) sum += term(level);
    return sum;
  }

  /// Under overload the weights grow without bound, and the low levels come to count for nothing.
  void rescale() {
    const ExtendedRange factor = 1 / weights_.back();
    const auto shrink = [factor](ExtendedRange& value) {
      value = value * factor * huge * huge < 0.5L ? 0 : value * factor;
    };
    for (std::size_t level = first_live_block_ * block; level < size(); ++level) {
      shrink(weights_[level]);
    }
    for (std::size_t index = first_live_block_; index < block_sums_.size(); ++index) {
      shrink(block_sums_[index]);
    }
    total_ *= factor;
    while (block_sums_[first_live_block_] == 0) ++first_live_block_;
  }

  const EventsDuring& arrivals_;
  ExtendedRange per_step_down_;
  std::vector<ExtendedRange> weights_;
  std::vector<ExtendedRange> block_sums_;
  std::size_t first_live_block_ = 0;
  ExtendedRange total_ = 0;
};

}  // namespace

Counts single_server_items(const Law& service, double arrival_rate, std::int64_t places,
                           const Deadline& deadline) {
  const EventsDuring arrivals(service, arrival_rate, std::min(places, max_counts), deadline);
  Levels levels(arrivals);
  while (levels.size() <= static_cast<std::size_t>(places)) {
    levels.extend();
    if (levels.died_out()) return std::move(levels).counts();
    check_spread(levels.size());
    if (levels.size() % 256 == 0) deadline.check();
  }
  return std::move(levels).with_overflow();
}

}  // namespace relsim::queue
