#include "cli/report/release_comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "cli/report/checks.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"

namespace relsim::cli {
namespace {

/// The standard errors that a two-sided normal interval spans on each side.
double normal_factor(double alpha) {
  constexpr double many_degrees_of_freedom = 1e6;
  return student_factor(many_degrees_of_freedom, alpha);
}

/// The estimate of 1 - value, which keeps the digits of a probability near 1.
Estimate complement_of(const Estimate& estimate) {
  const Estimate::Complement& rest = *estimate.complement;
  return {.value = rest.value,
          .low = rest.interval.low,
          .high = rest.interval.high,
          .std_error = estimate.std_error,
          .plausible = rest.plausible};
}

}  // namespace

bool agree_within_errors(const Estimate& stored, const Estimate& fresh, double confidence) {
  // Another order of summing moves even a value that owes nothing to chance by this much.
  constexpr double summation_error = 1e-10;
  if (stored.complement && fresh.complement && fresh.complement->value < fresh.value)
    return agree_within_errors(complement_of(stored), complement_of(fresh), confidence);
  if (stored.value == fresh.value) return true;
  const double gap = std::abs(fresh.value - stored.value);
  if (!std::isfinite(gap)) return false;
  // An interval may be lopsided, so each counts with the side that faces the other estimate. A
  // result stores only the confidence interval, which is widened here to the refutation level.
  const bool has_risen = fresh.value > stored.value;
  const double stored_reach = (has_risen ? stored.high - stored.value : stored.value - stored.low) *
                              normal_factor(refutation_level) / normal_factor(1 - confidence);
  const double fresh_reach =
      has_risen ? fresh.value - fresh.plausible.low : fresh.plausible.high - fresh.value;
  return gap <= std::hypot(stored_reach, fresh_reach) + summation_error * std::abs(fresh.value);
}

void ReleaseComparison::add(const std::vector<MeasureResult>& stored, const PointResult& fresh,
                            const ScenarioResult& result) {
  std::map<std::pair<std::string, std::optional<double>>, const MeasureResult*> by_name;
  for (const MeasureResult& each : fresh.measures) by_name[{each.name, each.at}] = &each;
  for (const MeasureResult& then : stored) {
    if (!then.estimate) continue;
    const MeasureResult* now = by_name[{then.name, then.at}];
    const bool has_estimate = now != nullptr && now->estimate;
    if (has_estimate && agree_within_errors(*then.estimate, *now->estimate, result.confidence)) {
      ++agreeing;
    } else if (now != nullptr && !has_estimate && !fresh.finished) {
      ++unreached;
    } else {
      const MeasureKind kind = now != nullptr ? now->kind : then.kind;
      differences.push_back(fmt::format(
          "{}{} was {}, and {}", label_of(then), place_in_sweep(fresh, result),
          estimate_text(kind, *then.estimate),
          has_estimate ? "is now " + estimate_text(kind, *now->estimate) : "now has no estimate"));
    }
  }
}

}  // namespace relsim::cli
