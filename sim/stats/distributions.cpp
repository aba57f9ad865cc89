#include "sim/stats/distributions.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace relsim {
namespace {

using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double student_factor(double degrees_of_freedom, double alpha) {
  const boost::math::students_t_distribution<double, InDouble> law(degrees_of_freedom);
  return quantile(complement(law, alpha / 2));
}

Interval binomial_interval(double hits, double trials, double alpha) {
  constexpr double many = 2000;
  constexpr double poisson_trials = 1e8;
  const double misses = trials - hits;
  if (std::min(hits, misses) > many) {
    const double z = student_factor(trials, alpha);
    const double centre = hits + z * z / 2;
    const double reach = z * std::sqrt(hits * misses / trials + z * z / 4);
    return {(centre - reach) / (trials + z * z), (centre + reach) / (trials + z * z)};
  }
  if (hits > misses) {
    const Interval opposite = binomial_interval(misses, trials, alpha);
    return {1 - opposite.high, 1 - opposite.low};
  }
  if (trials > poisson_trials) {
    const Interval count = poisson_interval(hits, alpha);
    return {count.low / trials, count.high / trials};
  }
  return {hits > 0 ? boost::math::ibeta_inv(hits, misses + 1, alpha / 2, InDouble()) : 0,
          boost::math::ibetac_inv(hits + 1, misses, alpha / 2, InDouble())};
}

Interval poisson_interval(double count, double alpha) {
  return {count > 0 ? boost::math::gamma_p_inv(count, alpha / 2, InDouble()) : 0,
          boost::math::gamma_q_inv(count + 1, alpha / 2, InDouble())};
}

}  // namespace relsim
