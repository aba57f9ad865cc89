#include "sim/stats/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "sim/stats/quantile_estimator.hpp"
#include "sim/stats/scatter.hpp"
#include "sim/stats/self_checks.hpp"
#include "sim/stats/unseen.hpp"

namespace relsim {
namespace {

using Form = Statistic::Form;

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Differences this small are rounding, not chance.
constexpr double rounding = 1e-11;
/// What is left of a variance of 0 after subtracting the squared mean.
constexpr double cancellation = 1e-14;
constexpr double min_hits = 10;
constexpr double min_telling_sections = 16;
constexpr double min_carriers = 8;

struct Totals {
  double column = 0;
  double base = 0;
  double count = 0;
  double effort = 0;
};

Totals of_section(const Statistic& statistic, const Sample& section) {
  const bool has_base = statistic.form == Form::ratio || statistic.form == Form::sd;
  const std::vector<double>& columns = section.sums.columns;
  return {columns[statistic.column], has_base ? columns[statistic.base] : section.count,
          section.count, section.effort};
}

Totals of_tally(const Statistic& statistic, const Tally& tally) {
  Totals totals;
  for (const Sample& section : tally.sections) {
    const Totals part = of_section(statistic, section);
    totals = {totals.column + part.column, totals.base + part.base, totals.count + part.count,
              totals.effort + part.effort};
  }
  return totals;
}

/// `interval_at` gives the interval that misses with a given chance.
template <class IntervalAt>
Estimate with_intervals(double value, double std_error, double alpha,
                        const IntervalAt& interval_at) {
  const Interval interval = interval_at(alpha);
  return {.value = value,
          .low = interval.low,
          .high = interval.high,
          .std_error = std_error,
          .plausible = interval_at(std::min(alpha, refutation_level))};
}

Estimate estimate_chance(const Statistic& statistic, const Totals& totals, double alpha) {
  const double hits = totals.column;
  const double share = hits / totals.count;
  const double rarer = std::min(hits, totals.count - hits);
  if (rarer == 0 && statistic.certain) return Estimate::certain(share, "plain");
  Estimate result =
      with_intervals(share, std::sqrt(share * (1 - share) / totals.count), alpha,
                     [&](double miss) { return binomial_interval(hits, totals.count, miss); });
  if (rarer < min_hits) {
    result.doubt =
        fmt::format("the rarer outcome came {} times in {} replications", rarer, totals.count);
  }
  return result;
}

/// When all replications give one value, the share that could give another is still bounded.
Estimate estimate_unvaried(const Statistic& statistic, const Totals& totals, double value,
                           double alpha) {
  if (statistic.certain) return Estimate::certain(value, "plain");
  const bool at_an_end = value == 0 || value >= statistic.ceiling * (1 - rounding);
  Estimate result = with_intervals(value, 0, alpha, [&](double miss) -> Interval {
    const double unseen = binomial_interval(0, totals.count, miss).high;
    if (!at_an_end) return {value - unseen * std::abs(value), value + unseen * std::abs(value)};
    if (value == 0 && statistic.counts_events)
      return {0, poisson_interval(0, miss).high / totals.base};
    return {value - unseen * (value - statistic.floor),
            value + unseen * (statistic.ceiling - value)};
  });
  if (at_an_end) {
    result.doubt = fmt::format("none of {} replications saw the event", totals.count);
    // Events may come in clusters, so their count is not Poisson enough to refute a value.
    if (statistic.counts_events) result.plausible.high = statistic.ceiling;
  } else {
    result.never_varied = true;
    // An interval of some width goes with an error above 0.
    result.std_error = result.half_width() / 2;
  }
  return result;
}

/// Skewed data miss a symmetric interval more often. This is the first term of Edgeworth's series
/// for that (Hall), cut off where the series no longer holds.
double allowing_for_skew(double factor, const Scatter& scatter) {
  constexpr double max_widening = 0.25;
  const double skew = scatter.variance_slope() / scatter.std_error();
  const double square = factor * factor;
  const double widening = skew * skew * (square * square + 2 * square - 3) / 18;
  return factor * (1 + std::clamp(widening, 0.0, max_widening));
}

/// Student's interval; but to refute a value, the variance that would go with that value counts.
/// A run that saw too few rare events underrates the mean and the variance together.
Estimate estimate_scattered(double value, const Scatter& scatter, double alpha) {
  const double freedom = std::max(1.0, scatter.degrees_of_freedom());
  const double std_error = scatter.std_error();
  const double reach = allowing_for_skew(student_factor(freedom, alpha), scatter) * std_error;
  const double strict = student_factor(freedom, std::min(alpha, refutation_level));
  const double lean = strict * strict * std::abs(scatter.variance_slope()) / 2;
  const double strict_reach = lean + std::hypot(lean, strict * std_error);
  return {.value = value,
          .low = value - reach,
          .high = value + reach,
          .std_error = std_error,
          .plausible = {value - strict_reach, value + strict_reach}};
}

/// Stretches the interval as for a count of that many events, halved since their sizes vary too.
void widen_for_few_events(Estimate& result, const Statistic& statistic, double alpha) {
  const bool near_ceiling = result.value > statistic.ceiling / 2;
  const double amount = near_ceiling ? statistic.ceiling - result.value : result.value;
  const double events = std::pow(amount / result.std_error, 2) / 2;
  if (amount > 0 && events < 1e6) {
    const double reach = amount * (poisson_interval(events, alpha).high / events - 1);
    if (near_ceiling) result.low = std::min(result.low, result.value - reach);
    if (!near_ceiling) result.high = std::max(result.high, result.value + reach);
  }
  result.plausible = {statistic.floor, statistic.ceiling};
}

std::optional<Estimate> estimate_smooth(const Statistic& statistic, const Tally& tally,
                                        const Totals& totals, double alpha,
                                        std::vector<double>* influences = nullptr) {
  if (!(totals.base > 0) && statistic.form == Form::ratio) return std::nullopt;
  const bool is_sd = statistic.form == Form::sd;
  const double mean = totals.column / (is_sd ? totals.count : totals.base);
  const double mean_square = totals.base / totals.count;
  double value = mean;
  if (is_sd) {
    const double variance = mean_square - mean * mean;
    value = variance > cancellation * mean_square
                ? std::sqrt(variance * totals.count / (totals.count - 1))
                : 0;
  }

  Scatter scatter(value);
  double above_floor = 0;
  double below_ceiling = 0;
  for (const Sample& section : tally.sections) {
    const Totals part = of_section(statistic, section);
    const double of_variance =
        part.base - mean_square * part.count - 2 * mean * (part.column - mean * part.count);
    const double influence = !is_sd      ? (part.column - mean * part.base) / totals.base
                             : value > 0 ? of_variance / (2 * value * totals.count)
                                         : 0;
    if (influences != nullptr) influences->push_back(statistic.complement ? -influence : influence);
    scatter.add(influence, part.effort / totals.effort);
    above_floor += part.column != 0 ? 1 : 0;
    below_ceiling += part.column < statistic.ceiling * part.base * (1 - rounding) ? 1 : 0;
  }

  if (tally.filled_sections() < 2 && !statistic.certain) {
    return Estimate{.value = value,
                    .low = statistic.floor,
                    .high = statistic.ceiling,
                    .std_error = infinity,
                    .plausible = {statistic.floor, statistic.ceiling},
                    .doubt = "one replication gives no interval"};
  }
  if (scatter.std_error() <= rounding * std::abs(value)) {
    return estimate_unvaried(statistic, totals, value, alpha);
  }
  Estimate result = estimate_scattered(value, scatter, alpha);
  const auto sections = static_cast<double>(tally.filled_sections());
  if (std::min(above_floor, below_ceiling) < std::min(min_telling_sections, sections)) {
    result.doubt = "too few replications saw the event";
  } else if (scatter.carriers() < std::min(min_carriers, sections / 10)) {
    result.doubt = "a few replications carry most of the variance";
  }
  if (!result.doubt.empty()) widen_for_few_events(result, statistic, alpha);
  return result;
}

/// Widens the intervals by a bias that the scatter does not show. It is a reason for doubt if it
/// is much beside both the scatter and the precision that was asked for.
template <class BoundAt>
void allow_for(Estimate& result, const Statistic& statistic, const RunFacts& run,
               const BoundAt& bound_at, const std::string& reason) {
  constexpr double tolerated_share = 0.5;
  constexpr double errors_in_half_width = 2;
  const double usual = bound_at(UnseenCauses::usually_missed);
  const double scale =
      std::min(std::abs(result.value),
               statistic.ceiling == 1 && statistic.floor == 0 ? 1 - result.value : infinity);
  const double tolerated =
      tolerated_share * std::max(errors_in_half_width * result.std_error, run.precision * scale);
  if (usual > tolerated && result.doubt.empty()) result.doubt = reason;
  const double alpha = 1 - run.confidence;
  const double reach = bound_at(-std::log(alpha));
  const double strict_reach = bound_at(-std::log(std::min(alpha, refutation_level)));
  result.low -= reach;
  result.high += reach;
  result.plausible = {result.plausible.low - strict_reach, result.plausible.high + strict_reach};
  result.std_error += usual / errors_in_half_width;
}

void allow_for_unseen(Estimate& result, const Statistic& statistic, const Tally& tally,
                      const Totals& totals, const RunFacts& run) {
  if (statistic.certain) return;
  const UnseenCauses unseen(statistic,
                            {totals.effort, statistic.form == Form::sd ? totals.count : totals.base,
                             result.value, totals.column / totals.count, run.warmup, run.horizon});
  // With fixed effort the wider interval is the answer, unless the causes are much of the value.
  constexpr double rough_precision = 0.2;
  RunFacts asked = run;
  if (run.is_fixed_effort) asked.precision = rough_precision;
  allow_for(
      result, statistic, asked,
      [&](double missed) { return unseen.bound(missed / run.pooled_runs); },
      "the run has seen too little of " + unseen.worst(UnseenCauses::usually_missed));
  if (run.horizon == 0) return;
  const std::size_t columns = tally.sections.front().sums.columns.size() / 2;
  if (const auto failed = failed_check(statistic, tally, columns, result.value)) {
    allow_for(
        result, statistic, run, [&](double /*missed*/) { return failed->bias; }, failed->reason);
  }
}

void keep_in_range(Estimate& result, const Statistic& statistic) {
  for (double* value :
       {&result.value, &result.low, &result.high, &result.plausible.low, &result.plausible.high}) {
    *value = std::clamp(*value, statistic.floor, statistic.ceiling);
  }
}

void take_complement(Estimate& result) {
  const Estimate::Complement tallied{result.value, {result.low, result.high}, result.plausible};
  result.value = 1 - tallied.value;
  result.low = 1 - tallied.interval.high;
  result.high = 1 - tallied.interval.low;
  result.plausible = {1 - tallied.plausible.high, 1 - tallied.plausible.low};
  result.complement = tallied;
}

}  // namespace

std::optional<Estimate> estimate(const Statistic& statistic, const Tally& tally,
                                 const RunFacts& run) {
  if (tally.sections.empty()) return std::nullopt;
  const double alpha = 1 - run.confidence;
  std::optional<Estimate> result;
  if (statistic.form == Form::quantile) {
    result = estimate_quantile(statistic, tally, run);
  } else if (statistic.form == Form::chance) {
    result = estimate_chance(statistic, of_tally(statistic, tally), alpha);
  } else {
    const Totals totals = of_tally(statistic, tally);
    result = estimate_smooth(statistic, tally, totals, alpha);
    if (result) allow_for_unseen(*result, statistic, tally, totals, run);
  }
  if (!result) return result;
  keep_in_range(*result, statistic);
  if (statistic.complement) take_complement(*result);
  if (statistic.why_causes_unknown) result->distrust(statistic, *statistic.why_causes_unknown);
  return result;
}

ErrorParts error_parts(const Statistic& statistic, const Tally& tally, const RunFacts& run) {
  ErrorParts parts;
  if (tally.sections.empty() || statistic.form == Form::quantile) return parts;
  const Totals totals = of_tally(statistic, tally);
  auto found = estimate_smooth(statistic, tally, totals, 1 - run.confidence, &parts.influences);
  if (!found || statistic.form == Form::chance) return parts;
  found->low = found->high = 0;
  allow_for_unseen(*found, statistic, tally, totals, run);
  parts.bias = found->high;
  return parts;
}

}  // namespace relsim
