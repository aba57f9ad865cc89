#pragma once

/// The sampling distributions behind intervals. `alpha` is the chance of a miss on either side.
namespace relsim {

struct Interval {
  double low = 0;
  double high = 0;
};

double student_factor(double degrees_of_freedom, double alpha);

/// For the chance of a hit: Clopper and Pearson's exact interval, or Wilson's once hits and misses
/// are both so many that the two agree.
Interval binomial_interval(double hits, double trials, double alpha);

/// The exact interval for the mean of a Poisson count, which need not be whole.
Interval poisson_interval(double count, double alpha);

}  // namespace relsim
