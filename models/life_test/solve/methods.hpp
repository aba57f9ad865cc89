#pragma once

#include <vector>

#include "models/life_test/spec.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/solution.hpp"

/// Each method gives the mean `duration`, `failures` or `total_time`, or throws NoExact.
namespace relsim::life_test {

/// It needs an exponential life, and either replacement or no `time` to stop at.
Exact by_poisson_process(const Spec& spec, Measure measure, const Deadline& deadline);
/// It takes any life, without replacement and with no `total_time` to stop at.
Exact by_order_statistics(const Spec& spec, Measure measure, const Deadline& deadline);
/// It takes any life, with replacement.
Exact by_renewal(const Spec& spec, Measure measure, const Deadline& deadline);

/// The chance of at most so many failures, with replacement and any life, by the `time` of the
/// spec.
Exact renewals_at_most(const Spec& spec, int count, const Deadline& deadline);

/// These two take a spec without the stops that cannot come first.
Exact failures_at_most(const Spec& spec, int count, const Deadline& deadline);
Exact estimate_within(const Spec& spec, double share, const Deadline& deadline);

/// The integral from 0 to `end` of a function that dies away. If `is_stepped`, it is constant
/// between `breaks` and 0 beyond the last.
double area_under(const RealFunction& f, double end, std::vector<double> breaks, bool is_stepped,
                  const Deadline& deadline);

}  // namespace relsim::life_test
