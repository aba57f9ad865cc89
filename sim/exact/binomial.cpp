#include "sim/exact/binomial.hpp"

#include <cmath>

#include <boost/math/special_functions/beta.hpp>

namespace relsim {
namespace {

Probability all_of(int n, Probability success) {
  const double exponent = n * (success.no < 0.5 ? std::log1p(-success.no) : std::log(success.yes));
  return {std::exp(exponent), -std::expm1(exponent)};
}

}  // namespace

double exactly(int k, int n, Probability success) {
  if (n == 0) return 1;
  if (k == n) return all_of(n, success).yes;
  if (k == 0) return all_of(n, success.opposite()).yes;
  if (success.yes > success.no) return exactly(n - k, n, success.opposite());
  return boost::math::ibeta_derivative(k + 1.0, n - k + 1.0, success.yes) / (n + 1.0);
}

Probability at_least(int k, int n, Probability success) {
  if (n == 1) return success;
  if (k == n) return all_of(n, success);
  if (k == 1) return all_of(n, success.opposite()).opposite();
  if (success.yes > success.no) return at_least(n - k + 1, n, success.opposite()).opposite();
  return {boost::math::ibeta(k, n - k + 1.0, success.yes),
          boost::math::ibetac(k, n - k + 1.0, success.yes)};
}

}  // namespace relsim
