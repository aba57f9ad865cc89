#pragma once

#include "sim/sizing/ranges.hpp"
#include "sim/stats/estimate.hpp"

namespace relsim::sizing {

/// An estimate as ranges over which a goal can be evaluated. They keep the digits of a complement.
struct EstimateRanges {
  Range point;
  Range interval;  ///< The confidence interval, which a doubt has widened.
  /// The values that the data do not refute. With a doubt it holds all of `interval` too.
  Range bounds;

  static EstimateRanges of(const Estimate& estimate);
};

}  // namespace relsim::sizing
