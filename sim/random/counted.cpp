#include "sim/random/counted.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/gamma.hpp>

namespace relsim::family {
namespace {

using InDoubles = boost::math::policies::policy<
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>,
    boost::math::policies::promote_double<false>>;

/// Beyond this count, the tail of a Poisson law underflows.
double last_poisson_count(double mean) { return mean + 40 * std::sqrt(mean) + 400; }

}  // namespace

double CountedMath::count_by(double t) const {
  const double count = std::floor((t - origin) / step);
  if (value_of(count + 1) <= t) return count + 1;
  return value_of(count) > t ? count - 1 : count;
}

double CountedMath::above(double count) const {
  if (count < least_count()) return 1;
  if (kind == Kind::geometric) return std::exp(count * std::log1p(-1 / mean_count));
  if (count > last_poisson_count(mean_count)) return 0;
  return boost::math::gamma_p(count + 1, mean_count, InDoubles());
}

double CountedMath::up_to(double count) const {
  if (count < least_count()) return 0;
  if (kind == Kind::geometric) return -std::expm1(count * std::log1p(-1 / mean_count));
  if (count > last_poisson_count(mean_count)) return 1;
  return boost::math::gamma_q(count + 1, mean_count, InDoubles());
}

double CountedMath::excess(double t) const {
  const double count = count_by(t);
  if (count < least_count()) return value_of(mean_count) - t;
  const double beyond = above(count);
  if (beyond == 0) return 0;
  const double steps_left = kind == Kind::geometric
                                ? mean_count * beyond
                                : mean_count * above(count - 1) - count * beyond;
  return step * steps_left - (t - value_of(count)) * beyond;
}

double CountedMath::variance() const {
  return step * step * mean_count * (kind == Kind::geometric ? mean_count - 1 : 1);
}

std::vector<Law::Atom> CountedMath::atoms() const {
  constexpr double negligible = 1e-30;
  const bool is_geometric = kind == Kind::geometric;
  std::vector<Law::Atom> list;
  double count =
      is_geometric ? 1 : std::max(0.0, std::floor(mean_count - 12 * std::sqrt(mean_count)));
  for (;; ++count) {
    const double chance = is_geometric
                              ? above(count - 1) / mean_count
                              : boost::math::gamma_p_derivative(count + 1, mean_count, InDoubles());
    if (chance > 0) list.push_back({value_of(count), chance});
    if (count > mean_count && chance * std::max(1.0, mean_count) < negligible) return list;
  }
}

}  // namespace relsim::family
