#pragma once

#include <optional>

#include "sim/fit/likelihood.hpp"
#include "sim/stats/distributions.hpp"

namespace relsim::fit {

/// The family's most likely law for the sample, if it has one.
std::optional<Point> maximize_likelihood(const Family& family, const Sample& sample,
                                         const Likelihood& likelihood);

/// The values of a parameter for which some law is within `drop` of the best log-likelihood. An
/// end is 0 or infinite where the data set no bound.
Interval profile_interval(const Family& family, const ParameterForm& parameter,
                          const Likelihood& likelihood, Point best, double drop);

}  // namespace relsim::fit
