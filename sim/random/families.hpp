#pragma once

#include "sim/random/law.hpp"

/// The mathematics of each family of laws before its shift, for times that are not negative.
namespace relsim::family {

double survival(const Law::Family& family, double t);
double cdf(const Law::Family& family, double t);
double density(const Law::Family& family, double t);
double excess(const Law::Family& family, double t);
double variance(const Law::Family& family);

}  // namespace relsim::family
