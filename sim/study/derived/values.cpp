#include "sim/study/derived/values.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "sim/study/compare.hpp"
#include "sim/study/derived/propagation.hpp"

namespace relsim {
namespace {

using intervals::DoubleDouble;
using intervals::Range;

double complement_of(DoubleDouble value) { return (DoubleDouble{1} - value).head; }

std::string why_no_number(double value) {
  return std::isnan(value) ? "its expression is undefined" : "its expression is infinite";
}

/// One input of a derived estimate.
struct SimulatedInput {
  Estimate estimate;
  Simulator::Error error;
  double length = 0;  ///< The influences are scaled to length 1, and this is what they had.

  [[nodiscard]] UncertainInput reach(bool is_strict) const {
    const auto& rest = estimate.complement;
    UncertainInput input{
        DoubleDouble::of(estimate.value, rest ? std::optional(rest->value) : std::nullopt)};
    if (rest) {
      const Interval& ends = is_strict ? rest->plausible : rest->interval;
      input.below = ends.high - rest->value;
      input.above = rest->value - ends.low;
    } else {
      const Interval ends = is_strict ? estimate.plausible : Interval{estimate.low, estimate.high};
      input.below = estimate.value - ends.low;
      input.above = ends.high - estimate.value;
    }
    input.below = std::max(input.below, 0.0);
    input.above = std::max(input.above, 0.0);
    if (length > 0 && estimate.doubt.empty() && estimate.half_width() > 0) {
      // The bound on a bias grows faster with the confidence than the scatter does.
      const double biased = (is_strict ? 2 : 1) * error.parts.bias / estimate.half_width();
      input.random_share = std::max(0.0, 1 - biased);
    }
    return input;
  }

  /// About how far one more event would move the estimate.
  [[nodiscard]] double size_of_event(MeasureKind kind) const {
    return length * length / std::max(length, scale_of(kind, estimate));
  }
};

SimulatedInput simulated_input(Estimate estimate, Simulator::Error error) {
  std::vector<double>& influences = error.parts.influences;
  double length = 0;
  for (const double each : influences) length = std::hypot(length, each);
  if (estimate.std_error == 0 || estimate.never_varied) length = 0;
  for (double& each : influences) each = length > 0 ? each / length : 0;
  return {std::move(estimate), std::move(error), length};
}

bool share_a_run(const SimulatedInput& a, const SimulatedInput& b) {
  return a.length > 0 && b.length > 0 && a.error.experiment == b.error.experiment;
}

Range widened(Range range, DoubleDouble centre, double more) {
  const auto reach = [&](DoubleDouble end) {
    return DoubleDouble{std::hypot((end - centre).head, more)};
  };
  return more > 0 ? Range{centre - reach(range.low), centre + reach(range.high)} : range;
}

Estimate estimate_from(MeasureKind kind, DoubleDouble value, Range usual, Range strict,
                       double confidence) {
  strict = {std::min(strict.low, usual.low), std::max(strict.high, usual.high)};
  if (kind == MeasureKind::probability) {
    for (DoubleDouble* end : {&usual.low, &usual.high, &strict.low, &strict.high}) {
      *end = std::clamp(*end, DoubleDouble{0}, DoubleDouble{1});
    }
  }
  Estimate made{
      .value = value.head,
      .low = usual.low.head,
      .high = usual.high.head,
      .std_error = (usual.high - usual.low).head / 2 / student_factor(1e6, 1 - confidence),
      .plausible = {strict.low.head, strict.high.head}};
  if (kind == MeasureKind::probability && value.head > 0.5) {
    made.complement = {complement_of(value),
                       {complement_of(usual.high), complement_of(usual.low)},
                       {complement_of(strict.high), complement_of(strict.low)}};
  }
  return made;
}

}  // namespace

Solution derived_solution(const Derivation& derivation, const Design& design,
                          std::span<const Solution> terms) {
  std::vector<UncertainInput> inputs;
  std::vector<std::string> methods;
  for (const auto& [is_term, index] : derivation.inputs) {
    if (!is_term) {
      inputs.push_back({{design.scope->parameters[index].quantity.value}});
      continue;
    }
    const Solution& term = terms[index];
    if (term.out_of_time) return {std::nullopt, term.no_exact, {}, true};
    if (!term.exact) {
      return {std::nullopt,
              fmt::format("`{}` has none: {}", design.terms[index].name, term.no_exact)};
    }
    const Exact& exact = *term.exact;
    const double error = exact.relative_error * scale_of(design.terms[index].kind, exact);
    inputs.push_back({DoubleDouble::of(exact.value, exact.complement), error, error});
    if (std::ranges::count(methods, exact.method) == 0) methods.push_back(exact.method);
  }
  const Propagation propagation(derivation.formula, inputs, nullptr);
  const DoubleDouble value = propagation.value();
  if (!std::isfinite(value.head)) return {std::nullopt, why_no_number(value.head)};
  const Range range = propagation.range(inputs);
  if (!propagation.range(inputs, true).is_point() ||
      !std::isfinite((range.high - range.low).head)) {
    return {std::nullopt, "its terms lie within their numerical error of a jump or a pole"};
  }
  Exact exact{value.head, methods.empty()       ? "arithmetic"
                          : methods.size() == 1 ? "from its terms: " + methods[0]
                                                : "from the exact values of its terms"};
  if (derivation.kind == MeasureKind::probability) exact.complement = complement_of(value);
  const double error = std::max((range.high - value).head, (value - range.low).head);
  if (const double scale = scale_of(derivation.kind, exact); scale > 0) {
    exact.relative_error = std::max(exact.relative_error, error / scale);
  }
  return {exact};
}

DerivedEstimate derived_estimate(const Derivation& derivation, const Simulator& simulator,
                                 std::span<const MeasureTerm> terms, const Scope& scope,
                                 double confidence) {
  DerivedEstimate result{.contributions = std::vector<double>(derivation.inputs.size())};
  std::vector<SimulatedInput> inputs;
  std::string method = "structure";
  std::string doubt;
  for (const auto& [is_term, index] : derivation.inputs) {
    const auto found = is_term
                           ? simulator.estimate(index)
                           : Estimate::certain(scope.parameters[index].quantity.value, "structure");
    if (!found) {
      return {.no_estimate = fmt::format("`{}` has none: {}", terms[index].name,
                                         simulator.no_estimate(index))};
    }
    if (method == "structure" || (method == "plain" && found->method != "structure"))
      method = found->method;
    if (!found->doubt.empty()) {
      result.contributions[inputs.size()] = HUGE_VAL;
      if (doubt.empty()) doubt = fmt::format("for `{}`, {}", terms[index].name, found->doubt);
    }
    inputs.push_back(
        simulated_input(*found, is_term ? simulator.error_of(index) : Simulator::Error()));
    if (result.distrust.empty()) result.distrust = inputs.back().error.distrust;
  }

  std::vector<UncertainInput> usual;
  std::vector<UncertainInput> strict;
  for (const SimulatedInput& input : inputs) {
    usual.push_back(input.reach(false));
    strict.push_back(input.reach(true));
  }
  const Propagation propagation(derivation.formula, usual, [&](std::size_t i, std::size_t j) {
    const std::vector<double>& first = inputs[i].error.parts.influences;
    const std::vector<double>& second = inputs[j].error.parts.influences;
    return share_a_run(inputs[i], inputs[j])
               ? std::inner_product(first.begin(), first.end(), second.begin(), 0.0)
               : 0;
  });
  const DoubleDouble value = propagation.value();
  if (!std::isfinite(value.head)) {
    result.no_estimate = why_no_number(value.head) + " at the estimates of its terms";
    return result;
  }

  // Terms of one run may cancel in all that it saw, and yet differ by an event that it missed.
  double missed_event = 0;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double slope = std::abs(propagation.slopes()[i]);
    if (slope == 0) continue;
    result.contributions[i] += slope * inputs[i].estimate.half_width();
    result.bias += slope * inputs[i].error.parts.bias;
    const auto shares = [&](const SimulatedInput& other) { return share_a_run(inputs[i], other); };
    if (std::ranges::count_if(inputs, shares) < 2) continue;
    missed_event = std::max(
        missed_event, slope * inputs[i].size_of_event(terms[derivation.inputs[i].index].kind));
  }
  Range range =
      widened(propagation.range(usual), value, -std::log((1 - confidence) / 2) * missed_event);
  // A run looks many times, so a comparison counts as decided only at the stricter level.
  const Range jumps = propagation.range(strict, true);
  range = {std::min(range.low, jumps.low), std::max(range.high, jumps.high)};
  Estimate estimate = estimate_from(
      derivation.kind, value, range,
      widened(propagation.range(strict), value, -std::log(refutation_level) * missed_event),
      confidence);
  estimate.method = method;
  estimate.doubt = doubt;
  if (doubt.empty() && std::isinf(estimate.std_error)) {
    estimate.doubt = "within the intervals of its terms, a divisor may be 0 or the value undefined";
  }
  const auto is_random = [](const SimulatedInput& each) { return each.length > 0; };
  const auto never_varied = [](const SimulatedInput& each) { return each.estimate.never_varied; };
  estimate.never_varied =
      std::ranges::none_of(inputs, is_random) && std::ranges::any_of(inputs, never_varied);
  result.estimate = std::move(estimate);
  return result;
}

}  // namespace relsim
