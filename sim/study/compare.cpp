#include "sim/study/compare.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace relsim {
namespace {

/// What a few roundings can do to a double.
constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();
/// What summing millions of times can do to a simulated value that owes nothing to chance.
constexpr double summation_error = 1e-10;

bool near(const Interval& interval, double value, double slack) {
  return value >= interval.low - slack && value <= interval.high + slack;
}

bool by_complement(const Estimate& estimate, const Exact& exact) {
  return estimate.complement && exact.complement && *exact.complement < exact.value;
}

}  // namespace

double scale_of(MeasureKind kind, const Estimate& estimate) {
  return kind == MeasureKind::probability ? estimate.smaller_side() : std::abs(estimate.value);
}

double scale_of(MeasureKind kind, const Exact& exact) {
  if (kind != MeasureKind::probability) return std::abs(exact.value);
  return std::max(0.0, std::min(exact.value, exact.complement.value_or(1 - exact.value)));
}

bool is_precise(MeasureKind kind, const Estimate& estimate, double precision) {
  return estimate.doubt.empty() && estimate.half_width() <= precision * scale_of(kind, estimate);
}

double difference(const Estimate& estimate, const Exact& exact) {
  return by_complement(estimate, exact) ? *exact.complement - estimate.complement->value
                                        : estimate.value - exact.value;
}

Verdict verdict_of(const MeasureResult& measure) {
  if (!measure.estimate || !measure.solution.exact) return Verdict::unchecked;
  const Estimate& estimate = *measure.estimate;
  const Exact& exact = *measure.solution.exact;
  const bool flipped = by_complement(estimate, exact);
  const double truth = flipped ? *exact.complement : exact.value;
  const double slack =
      exact.relative_error * scale_of(measure.kind, exact) + summation_error * std::abs(truth);
  if (estimate.never_varied) {
    // An outcome that was never seen could explain any difference.
    return std::abs(difference(estimate, exact)) <= slack ? Verdict::agrees : Verdict::inconclusive;
  }
  if (!near(flipped ? estimate.complement->plausible : estimate.plausible, truth, slack)) {
    return Verdict::differs;
  }
  return estimate.doubt.empty() ? Verdict::agrees : Verdict::inconclusive;
}

ClaimResult judge_claim(const Claim& claim, const MeasureResult& measure) {
  const double floor = rounding * std::abs(claim.value);
  if (const auto& exact = measure.solution.exact) {
    const double allowed =
        (claim.tolerance + exact->relative_error) * scale_of(measure.kind, *exact);
    return {claim.value, std::abs(claim.value - exact->value) <= allowed + floor};
  }
  if (const auto& estimate = measure.estimate) {
    const double allowed = claim.tolerance * scale_of(measure.kind, *estimate);
    return {claim.value, near(estimate->plausible, claim.value, allowed + floor)};
  }
  return {claim.value};
}

}  // namespace relsim
