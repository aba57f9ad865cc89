#pragma once

#include <functional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/random/law.hpp"

namespace relsim {

using RealFunction = std::function<double(double)>;

/// The integral of f from `from` to `to`, which may be infinite, to about `tolerance` of the
/// integral of |f|; NoExact if that cannot be reached. `breaks` are where f jumps, bends, is
/// infinite or has a narrow peak, in any order; those outside the range are ignored. Next to an end
/// or a break, features of any scale are found. f is never called at an end or a break.
double integrate(const RealFunction& f, double from, double to, const std::vector<double>& breaks,
                 const Deadline& deadline, double tolerance = 1e-12);

/// The law's kinks and the middle of each of its humps: the `breaks` for a function of this law.
std::vector<double> landmarks(const Law& law);

/// E[f(X)] for X of this law. `breaks` are those of f.
double expectation(const Law& law, const RealFunction& f, const std::vector<double>& breaks,
                   const Deadline& deadline, double tolerance = 1e-12);

/// The least t >= 0 with f(t) >= 0, to 14 digits, for an f that never falls; infinite if there is
/// none. The search starts at `guess`, which is positive and may be far off.
double first_crossing(const RealFunction& f, double guess, const Deadline& deadline);

}  // namespace relsim
