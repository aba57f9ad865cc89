#include <cmath>

#include "models/life_test/solve/methods.hpp"
#include "sim/exact/binomial.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::life_test {
namespace {

double fewer_than(int failures, int units, Probability fails) {
  if (failures > units) return 1;
  return failures > 0 ? at_least(failures, units, fails).no : 0;
}

/// With many units, the failure that ends the test comes within a narrow span of time.
std::vector<double> breaks_of(const Spec& spec) {
  if (spec.life.is_discrete()) return spec.life.kinks();
  std::vector<double> breaks = landmarks(spec.life);
  const double share = *spec.failures / (spec.units + 1.0);
  const double sd = std::sqrt(share * (1 - share) / spec.units);
  for (const double sds : {-4, 0, 4}) {
    const double survival = 1 - share - sds * sd;
    if (survival > 0 && survival < 1) breaks.push_back(spec.life.time_survived_with(survival));
  }
  return breaks;
}

double mean_failures(const Spec& spec) {
  if (spec.time == never) return *spec.failures;
  const Probability fails = outlasts(spec.life, spec.time).opposite();
  const double all = spec.units * fails.yes;
  if (!spec.failures) return all;
  const int most = *spec.failures;
  return all * fewer_than(most - 1, spec.units - 1, fails) +
         most * at_least(most, spec.units, fails).yes;
}

}  // namespace

Exact by_order_statistics(const Spec& spec, Measure measure, const Deadline& deadline) {
  if (measure == Measure::failures) return {mean_failures(spec), "binomial count of failures"};
  const bool is_duration = measure == Measure::duration;
  if (!spec.failures) {
    return {is_duration ? spec.time : spec.units * mean_up_to(spec.life, spec.time),
            "test of a set length"};
  }
  // A unit is on test while it is sound and too few of the others have failed.
  const auto running = [&](double t) {
    const Probability fails = outlasts(spec.life, t).opposite();
    return is_duration ? fewer_than(*spec.failures, spec.units, fails)
                       : spec.units * fails.no * fewer_than(*spec.failures, spec.units - 1, fails);
  };
  return {area_under(running, spec.time, breaks_of(spec), spec.life.is_discrete(), deadline),
          "order statistics"};
}

}  // namespace relsim::life_test
