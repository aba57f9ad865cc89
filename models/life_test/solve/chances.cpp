// The chances that acceptance plans and tests for a precision are sized by.
#include <cmath>

#include "models/life_test/solve/methods.hpp"
#include "sim/exact/binomial.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::life_test {
namespace {

/// The chance that a time of this law lies within a share of `centre`, the ends included.
Probability lies_within(const Law& law, double centre, double share) {
  const double slack = law.has_atoms() ? 1e-12 : 0;
  const double low = centre * (1 - share - slack);
  const double high = centre * (1 + share + slack);
  const double below = low > 0 ? law.cdf(low) : 0;
  return {low > 0 ? ends_between(law, low, high) : law.cdf(high), below + law.survival(high)};
}

}  // namespace

Exact failures_at_most(const Spec& spec, int count, const Deadline& deadline) {
  if (spec.ends_within(count)) return Exact::of({1, 0}, "the test ends before any more fail");
  if (spec.horizon() == never) return Exact::of({0, 1}, "the test goes on until more have failed");
  if (const auto rate = spec.life.exponential_rate();
      rate && (spec.replaces || spec.time >= spec.total_time)) {
    const double total_time = spec.replaces ? spec.units * spec.time : spec.total_time;
    return Exact::of(outlasts(Law(Law::Gamma{count + 1.0, 1}), *rate * total_time),
                     "Poisson process in the total time on test");
  }
  if (spec.replaces) return renewals_at_most(spec, count, deadline);
  // Until the failure after these, at least so many units run.
  if (spec.life.exponential_rate() && spec.total_time <= (spec.units - count) * spec.time) {
    Spec by_total_time = spec;
    by_total_time.time = never;
    return failures_at_most(by_total_time, count, deadline);
  }
  if (spec.total_time != never) {
    throw NoExact(
        "without replacement, a stop at `total_time` is solved only for an exponential life and no "
        "stop at `time` that could come first");
  }
  return Exact::of(
      at_least(count + 1, spec.units, outlasts(spec.life, spec.time).opposite()).opposite(),
      "binomial count of failures");
}

Exact estimate_within(const Spec& spec, double share, const Deadline& /*deadline*/) {
  const int failures = *spec.failures;
  if (spec.life.exponential_rate()) {
    return Exact::of(lies_within(Law(Law::Gamma{1.0 * failures, 1}), failures, share),
                     "gamma law of the total time on test");
  }
  const double mean = spec.life.mean();
  if (failures == 1) {
    // The total time is the shortest life times the units.
    const auto none_by = [&](double t) {
      return at_least(spec.units, spec.units, outlasts(spec.life, t / spec.units));
    };
    const double slack = spec.life.has_atoms() ? 1e-12 : 0;
    const Probability early =
        share + slack < 1 ? none_by(mean * (1 - share - slack)) : Probability{1, 0};
    const Probability late = none_by(mean * (1 + share + slack));
    return Exact::of(
        {early.no < 0.5 ? late.no - early.no : early.yes - late.yes, early.no + late.yes},
        "order statistics");
  }
  // If every life that was begun has ended, the total time is their sum.
  const bool is_complete = spec.replaces ? spec.units == 1 : spec.units == failures;
  if (const auto sum = is_complete ? law_of_sum({{spec.life, failures}}) : std::nullopt) {
    return Exact::of(lies_within(*sum, failures * mean, share), "sum of lives");
  }
  throw NoExact(
      "the total time on test has a known law only for an exponential life, for one failure, or "
      "where "
      "all lives end and have a gamma or discrete law");
}

}  // namespace relsim::life_test
