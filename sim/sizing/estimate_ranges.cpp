#include "sim/sizing/estimate_ranges.hpp"

#include <algorithm>

namespace relsim::sizing {

EstimateRanges EstimateRanges::of(const Estimate& estimate) {
  const Interval& plausible = estimate.plausible;
  EstimateRanges ranges{Range::at({estimate.value}),
                        {{estimate.low}, {estimate.high}},
                        {{plausible.low}, {plausible.high}}};
  if (const auto& rest = estimate.complement) {
    ranges = {Range::at(DoubleDouble::of(estimate.value, rest->value)),
              {DoubleDouble::of(estimate.low, rest->interval.high),
               DoubleDouble::of(estimate.high, rest->interval.low)},
              {DoubleDouble::of(plausible.low, rest->plausible.high),
               DoubleDouble::of(plausible.high, rest->plausible.low)}};
  }
  if (!estimate.doubt.empty()) {
    ranges.bounds = {std::min(ranges.bounds.low, ranges.interval.low),
                     std::max(ranges.bounds.high, ranges.interval.high)};
  }
  return ranges;
}

}  // namespace relsim::sizing
