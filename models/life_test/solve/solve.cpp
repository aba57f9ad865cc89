#include "models/life_test/solve/solve.hpp"

#include "models/life_test/solve/methods.hpp"
#include "sim/exact/binomial.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::life_test {
namespace {

/// The same test, without the stops that cannot come first.
Spec simplified(Spec spec) {
  const bool all_run_to_the_end =
      spec.replaces || spec.failures == 1 || spec.life.min() > spec.horizon();
  if (all_run_to_the_end) spec.time = spec.horizon();
  if (all_run_to_the_end || spec.total_time >= spec.units * spec.time) spec.total_time = never;
  if (spec.failures == 1) spec.replaces = false;
  // The total time grows at least as fast as the clock while any unit runs.
  if (spec.failures && spec.total_time != never && spec.time >= spec.total_time) spec.time = never;
  return spec;
}

Exact mean_of(const Spec& spec, Measure measure, const Deadline& deadline) {
  if (spec.life.exponential_rate() && (spec.replaces || spec.time == never)) {
    return by_poisson_process(spec, measure, deadline);
  }
  if (spec.replaces) return by_renewal(spec, measure, deadline);
  if (spec.total_time == never) return by_order_statistics(spec, measure, deadline);
  throw NoExact(
      "without replacement, a stop at `total_time` is solved only for an exponential life and no "
      "stop at `time`");
}

Exact exact_value(const Spec& spec, const Request& request, const Deadline& deadline) {
  const Measure measure = request.measure;
  if (measure == Measure::estimate_within) return estimate_within(spec, request.argument, deadline);
  if (measure == Measure::failures_at_most && request.argument > 0) {
    return failures_at_most(spec, static_cast<int>(request.argument), deadline);
  }
  if (request.is_probability()) {
    const Probability one =
        spec.horizon() == never ? Probability{0, 1} : outlasts(spec.life, spec.horizon());
    return Exact::of(at_least(spec.units, spec.units, one), "every unit outlasts the test");
  }
  if (measure != Measure::mean_life_estimate) return mean_of(spec, measure, deadline);
  Exact estimate = mean_of(spec, Measure::total_time, deadline);
  estimate.value /= *spec.failures;
  return estimate;
}

}  // namespace

double area_under(const RealFunction& f, double end, std::vector<double> breaks, bool is_stepped,
                  const Deadline& deadline) {
  if (!is_stepped) return integrate(f, 0, end, breaks, deadline, 1e-10);
  std::sort(breaks.begin(), breaks.end());
  double area = 0;
  double from = 0;
  for (const double step : breaks) {
    deadline.check();
    const double to = std::min(step, end);
    if (to > from) area += (to - from) * f((from + to) / 2);
    from = to;
  }
  return area;
}

std::vector<Solution> solve(const Spec& spec, const Deadline& deadline) {
  const Spec plain = simplified(spec);
  std::vector<Solution> solutions;
  solutions.reserve(spec.measures.size());
  for (const Request& request : spec.measures) {
    solutions.push_back(attempt([&] { return exact_value(plain, request, deadline); }));
  }
  return solutions;
}

}  // namespace relsim::life_test
