#pragma once

#include <optional>
#include <string_view>

#include "sim/fit/family.hpp"
#include "sim/fit/sample.hpp"
#include "sim/random/stream.hpp"

namespace relsim::fit {

struct Goodness {
  double p_value = 1;
  int replicates = 0;  ///< The p-value is never below 1 / (replicates + 1).
};

/// Why no test can repeat how this sample was observed; empty if one can.
std::string_view obstacle_to_a_test(const Sample& sample);

/// How often a sample from the fitted law, censored and grouped like this one and then fitted
/// anew, lies as far from its own fit. Nothing if the data leave no room for a test.
///
/// Replicates hold about a thousand failures at most. For a larger sample they stand in for it by
/// the limit law of distance times the root of the size.
std::optional<Goodness> test_fit(const Family& family, Point fitted, const Sample& sample,
                                 StreamAddress address);

}  // namespace relsim::fit
