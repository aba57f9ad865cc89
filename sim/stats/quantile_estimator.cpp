#include "sim/stats/quantile_estimator.hpp"

#include <algorithm>
#include <cmath>

#include "sim/stats/scatter.hpp"
#include "sim/stats/unseen.hpp"

namespace relsim {
namespace {

using Bins = std::vector<Histogram::Bin>;

double total_weight(const Bins& bins) {
  double total = 0;
  for (const Histogram::Bin& bin : bins) total += bin.weight;
  return total;
}

struct Position {
  Histogram::Bin bin;
  double value;
};

Position position_of(const Bins& bins, double weight_below) {
  for (const Histogram::Bin& bin : bins) {
    if (weight_below <= bin.weight) {
      return {bin, bin.least + (bin.most - bin.least) * weight_below / bin.weight};
    }
    weight_below -= bin.weight;
  }
  return {bins.back(), bins.back().most};
}

/// How many independent values the correlated ones are worth, judged by the share of them below
/// each end of the coarse bin that holds the quantile. The less favourable end counts.
double effective_count(const Statistic& statistic, const Tally& tally, double quantile,
                       double total) {
  std::vector<Bins> sections;
  sections.reserve(tally.sections.size());
  // It is empty, and its bins are as wide as the widest of any section.
  Histogram coarse(tally.sections.front().sums.histograms[statistic.column].resolution());
  for (const Sample& section : tally.sections) {
    sections.push_back(section.sums.histograms[statistic.column].ascending());
    for (const Histogram::Bin& bin : sections.back()) coarse.coarsen_for(bin);
  }
  std::optional<double> fewest;
  for (const std::int64_t edge : {coarse.bin_of(quantile), coarse.bin_of(quantile) + 1}) {
    std::vector<double> below;
    double share = 0;
    for (const Bins& bins : sections) {
      below.push_back(0);
      for (const auto& bin : bins) below.back() += coarse.bin_of(bin.least) < edge ? bin.weight : 0;
      share += below.back() / total;
    }
    Scatter scatter;
    for (std::size_t i = 0; i < sections.size(); ++i) {
      const double weight = total_weight(sections[i]);
      scatter.add((below[i] - share * weight) / total, weight / total);
    }
    if (share == 0 || share > 1 - 1e-12 || scatter.std_error() == 0) continue;
    const double count = share * (1 - share) / std::pow(scatter.std_error(), 2);
    fewest = std::min(fewest.value_or(count), count);
  }
  return fewest.value_or(static_cast<double>(sections.size()));
}

}  // namespace

std::optional<Estimate> estimate_quantile(const Statistic& statistic, const Tally& tally,
                                          const RunFacts& run) {
  constexpr double min_in_tail = 10;
  const double alpha = 1 - run.confidence;
  const Bins bins = tally.histograms[statistic.column].ascending();
  const double total = total_weight(bins);
  if (total == 0) return std::nullopt;
  const double level = statistic.level;
  const double value = position_of(bins, level * total).value;
  if (statistic.certain && bins.back().most - bins.front().least <= 1e-11 * std::abs(value)) {
    return Estimate::certain(value, "plain");
  }

  const bool independent = statistic.independent_values;
  const double count = independent ? total : effective_count(statistic, tally, value, total);
  const double freedom = independent ? total : static_cast<double>(tally.filled_sections()) - 1;
  const auto factor = [&](double miss) { return student_factor(std::max(1.0, freedom), miss); };
  double effort = 0;
  for (const Sample& section : tally.sections) effort += section.effort;
  const UnseenCauses unseen(statistic, {effort, total, 1 - level, 0, run.warmup, run.horizon});
  const double deviation = std::sqrt(level * (1 - level) / count);
  const auto interval_at = [&](double miss) -> Interval {
    const double z = factor(miss);
    const double reach = z * deviation + z * z / (4 * count) + unseen.bound(-std::log(miss));
    return {
        level - reach > 0 ? position_of(bins, (level - reach) * total).bin.least : statistic.floor,
        level + reach < 1 ? position_of(bins, (level + reach) * total).bin.most
                          : statistic.ceiling};
  };
  const Interval interval = interval_at(alpha);
  Estimate result{.value = value,
                  .low = interval.low,
                  .high = interval.high,
                  .std_error = (interval.high - interval.low) / (2 * factor(alpha)),
                  .plausible = interval_at(std::min(alpha, refutation_level))};
  if (count * std::min(level, 1 - level) < min_in_tail) {
    result.doubt = "too few values lie beyond the quantile";
    if (!independent) result.plausible = {statistic.floor, statistic.ceiling};
  } else if (unseen.bound(UnseenCauses::usually_missed) > deviation &&
             result.half_width() > run.precision * std::abs(value)) {
    result.doubt = "the run has seen too little of " + unseen.worst(UnseenCauses::usually_missed);
  }
  return result;
}

}  // namespace relsim
