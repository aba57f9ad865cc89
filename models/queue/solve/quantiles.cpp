#include "models/queue/solve/quantiles.hpp"

#include "models/queue/solve/counts.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::queue {

double time_quantile(const std::function<Probability(double t)>& exceeds, double level,
                     double guess, const Deadline& deadline) {
  const auto surplus = [&](double t) {
    const Probability tail = exceeds(t);
    return level > 0.5 ? (1 - level) - tail.yes : tail.no - level;
  };
  return surplus(0) >= 0 ? 0 : first_crossing(surplus, guess, deadline);
}

double count_quantile(const std::function<Probability(std::int64_t count)>& chance_of, double level,
                      const Deadline& deadline) {
  constexpr double rounding = 1e-14;
  if (level > 1 - 1e-12) throw NoExact("the level of the quantile is too near to 1");
  ExtendedRange sum = 0;
  for (std::int64_t count = 0;; ++count) {
    deadline.check();
    check_spread(static_cast<std::size_t>(count));
    sum += chance_of(count).yes;
    if (sum >= level * (1 - rounding)) return static_cast<double>(count);
  }
}

}  // namespace relsim::queue
