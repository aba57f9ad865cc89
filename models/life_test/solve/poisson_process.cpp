#include "models/life_test/solve/methods.hpp"

namespace relsim::life_test {
namespace {

/// The law of the total time on test at the k-th failure, in mean lives.
Law kth_failure(int k) { return Law(Law::Gamma{static_cast<double>(k), 1}); }

/// E[min(X, most)] for a Poisson count X of this mean.
double capped_count(double mean, std::optional<int> most) {
  if (!most) return mean;
  if (mean == never) return *most;
  return (*most > 1 ? mean * kth_failure(*most - 1).survival(mean) : 0) +
         *most * kth_failure(*most).cdf(mean);
}

}  // namespace

// Against the total time on test, failures come as a Poisson process, however many units run.
Exact by_poisson_process(const Spec& spec, Measure measure, const Deadline& deadline) {
  const std::string method = "Poisson process in the total time on test";
  const double rate = *spec.life.exponential_rate();
  const double expected = rate * (spec.replaces ? spec.units * spec.time : spec.total_time);
  const std::optional<int> most =
      spec.replaces ? spec.failures : spec.failures.value_or(spec.units);
  const double failures = capped_count(expected, most);
  if (measure == Measure::failures) return {failures, method};
  if (measure == Measure::total_time) return {failures / rate, method};
  if (spec.replaces) return {failures / rate / spec.units, method};
  double duration = 0;
  for (int before = 0; before < *most; ++before) {
    if (before % 1024 == 0) deadline.check();
    const double comes = expected == never ? 1 : kth_failure(before + 1).cdf(expected);
    if (comes == 0) break;
    duration += comes / (rate * (spec.units - before));
  }
  return {duration, method};
}

}  // namespace relsim::life_test
