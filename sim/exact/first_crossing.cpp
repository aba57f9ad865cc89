#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include <boost/math/tools/toms748_solve.hpp>

#include "sim/exact/integrate.hpp"

namespace relsim {

double first_crossing(const RealFunction& f, double guess, const Deadline& deadline) {
  constexpr double least = 1e-300;
  constexpr double most = 1e300;
  // Where f is 0 over a stretch, its start is wanted, so 0 must count as above.
  const auto height = [&](double t) {
    deadline.check();
    const double value = f(t);
    return value == 0 ? least : std::clamp(value, -most, most);
  };
  if (height(0) > 0) return 0;

  double low = std::clamp(guess, least, most);
  double high = low;
  double at_low = height(low);
  double at_high = at_low;
  for (double factor = 2; at_low > 0 || at_high < 0; factor *= 1.5) {
    if (at_low > 0) {
      if (low < least) return low;
      high = std::exchange(low, low / factor);
      at_high = std::exchange(at_low, height(low));
    } else {
      if (high >= most) return std::numeric_limits<double>::infinity();
      low = std::exchange(high, std::min(high * factor, most));
      at_low = std::exchange(at_high, height(high));
    }
  }
  std::uintmax_t max_calls = 500;
  const auto close_enough = [](double a, double b) { return b - a <= 4e-15 * b; };
  return boost::math::tools::toms748_solve(height, low, high, at_low, at_high, close_enough,
                                           max_calls)
      .second;
}

}  // namespace relsim
