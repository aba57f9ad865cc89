#include "sim/study/uncertain/draw_totals.hpp"

#include <algorithm>
#include <cmath>

#include "sim/stats/estimator.hpp"
#include "sim/study/compare.hpp"

namespace relsim {
namespace {

void widen(Estimate& estimate, double usual, double strict, bool is_probability) {
  const double least = is_probability ? 0 : -HUGE_VAL;
  const double most = is_probability ? 1 : HUGE_VAL;
  const auto widened = [&](Interval interval, double by) {
    return Interval{std::max(least, interval.low - by), std::min(most, interval.high + by)};
  };
  const Interval interval = widened({estimate.low, estimate.high}, usual);
  estimate.low = interval.low;
  estimate.high = interval.high;
  estimate.plausible = widened(estimate.plausible, strict);
  if (auto& rest = estimate.complement) {
    rest->interval = widened(rest->interval, usual);
    rest->plausible = widened(rest->plausible, strict);
  }
}

}  // namespace

void DrawTotals::add(std::size_t sequence, double weight, bool is_remote, const DrawValue& draw,
                     const DrawValue& centre) {
  if (draw.effort > 0) {
    levels_ += std::log2(draw.effort);
    ++simulated_;
  }
  if (!draw.value) {
    if (!is_remote && missing_.empty()) missing_ = draw.remark;
    return;
  }
  Sequence& sums = sequences_.at(sequence);
  sums = {sums.count + 1, sums.weight + weight, sums.value + weight * *draw.value,
          sums.complement + weight * draw.complement, sums.drift + weight * draw.drift};
  noise_ += std::pow(weight * draw.error, 2);
  unseen_ += weight * draw.bias;
  const double from_centre =
      std::abs(std::abs(draw.complement) < 0.5 ? draw.complement - centre.complement
                                               : *draw.value - centre.value.value_or(0));
  largest_ = std::max(largest_, weight * from_centre);
  moves_ += weight * from_centre;
  has_sure_draws_ |= draw.error == 0;
  is_structural_ &= draw.method == "structure" && draw.value == centre.value;
  if (!draw.method.empty() && draw.method != "plain" && draw.method != "structure")
    method_ = draw.method;
  if (draw.remark.empty()) return;
  distrusted_ += weight;
  if (distrust_.empty()) distrust_ = draw.remark;
}

/// A ratio, a quantile or a comparison from a short run is off by about 1 over its length, and the
/// mean of many keeps that. From a quarter of each run to the whole, it then moves by three times
/// what is left (Richardson). The part of that which chance explains is taken out.
double DrawTotals::bias_of_short_runs(double weight) const {
  double drift = 0;
  for (const Sequence& each : sequences_) drift += each.drift / weight;
  double variance = 0;
  for (const Sequence& each : sequences_)
    variance += std::pow((each.drift - drift * each.weight) / weight, 2);
  return std::sqrt(std::max(0.0, drift * drift - variance)) / 3;
}

DrawTotals::Summary DrawTotals::summarize(MeasureKind kind, const RunSettings& settings,
                                          bool may_jump) const {
  using Need = Summary::Need;
  Summary summary{.level = simulated_ > 0 ? levels_ / simulated_ : 0};
  if (!missing_.empty()) return {std::nullopt, missing_, Need::sound_runs, summary.level};
  Sequence all;
  for (const Sequence& each : sequences_)
    all = {0, all.weight + each.weight, all.value + each.value, all.complement + each.complement};

  const bool is_probability = kind == MeasureKind::probability;
  Statistic statistic = is_probability ? share_statistic(0, 1) : ratio_statistic(0, 1);
  if (!is_probability) statistic.floor = -HUGE_VAL;
  statistic.complement = is_probability && all.complement < all.value;
  statistic.certain = is_structural_;
  Tally tally;
  for (const Sequence& each : sequences_) {
    tally.add({{{statistic.complement ? each.complement : each.value, each.weight}},
               each.count,
               each.count});
  }
  summary.estimate = estimate(statistic, tally, {settings.confidence});
  if (!summary.estimate) return {std::nullopt, "no draw gave it a value"};
  Estimate& found = *summary.estimate;
  found.method = is_structural_ ? "structure" : method_;
  if (is_structural_) return summary;

  // All sequences may fall on one side of a jump that lies near the edge of a stratum, and then
  // agree on a value that is off by about one draw. Without a jump, only a steep tail acts so.
  const double scatter = found.std_error;
  const double error =
      std::hypot(scatter, (may_jump || has_sure_draws_ ? 1 : 0.25) * largest_ / all.weight);
  const double bias = unseen_ / all.weight + bias_of_short_runs(all.weight);
  const auto factor = [](double alpha) { return student_factor(sobol_sequences - 1, alpha); };
  const double alpha = 1 - settings.confidence;
  const double strict = std::min(alpha, refutation_level);
  // The allowances are for the usual confidence, and grow as a bound on a count of 0 does.
  const auto allowance = [&](double miss) {
    return bias * std::max(1.0, std::log(miss) / std::log(0.05));
  };
  widen(found, factor(alpha) * (error - scatter) + allowance(alpha),
        factor(strict) * (error - scatter) + allowance(strict), is_probability);
  found.std_error = error + bias / 2;

  if (bias > std::max(error, settings.precision * scale_of(kind, found) / 2) &&
      found.doubt.empty() && !settings.replications) {
    found.doubt = "the run at each draw of the parameters is still too short";
  }
  // Near a pole within the laws' range, the largest draw keeps its share however many there are.
  const bool is_dominated =
      !is_probability && sequences_[0].count >= 256 && largest_ > 0.02 * moves_;
  if (is_dominated)
    found.distrust(statistic, "a few draws carry much of its mean, which may not exist");
  if (noise_ > std::pow(error * all.weight, 2) / 2) summary.need = Need::less_noise;
  if (bias > error) summary.need = Need::less_bias;
  if (distrusted_ > 1e-4 * all.weight) {
    found.distrust(statistic, distrust_);
    summary.need = Need::sound_runs;
  }
  return summary;
}

}  // namespace relsim
