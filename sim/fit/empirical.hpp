#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "sim/fit/sample.hpp"

namespace relsim::fit {

/// An estimate with its interval, whose upper end is infinite if the data set no bound.
struct Bounded {
  double value = 0;
  double low = 0;
  double high = 0;
};

struct ReliabilityStep {
  double time;
  double at_risk;  ///< So many were at risk just before.
  Bounded reliability;
  double before = 1;  ///< The reliability just before.
};

struct HazardStep {
  double from, to;
  double failures;
  Bounded hazard;
};

/// Kaplan and Meier's estimate after each failure and at the last record, or at `max_steps` of
/// these. The interval is Clopper and Pearson's for as many units as give Greenwood's variance,
/// which is exact up to the first withdrawal. With entry ages it holds for units that reach
/// the first of them. An irregular sample gets Turnbull's estimate, with NaN for the rest.
std::vector<ReliabilityStep> empirical_reliability(const Sample& sample, double alpha,
                                                   std::size_t max_steps);

/// Failures over time at risk: in each group, or in spans that hold about as many failures each.
std::vector<HazardStep> empirical_hazard(const Sample& sample, double alpha);

/// Kolmogorov's distance between the empirical reliability and a law, as far as the records go
/// and `least_share` of the units is at risk. For groups it is taken at their ends.
double distance(const Sample& sample, const std::function<double(double time)>& survival,
                double least_share = 0);

}  // namespace relsim::fit
