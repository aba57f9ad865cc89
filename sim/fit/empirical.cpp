#include "sim/fit/empirical.hpp"

#include <algorithm>

#include "sim/stats/distributions.hpp"

namespace relsim::fit {
namespace {

/// The product-limit estimate, record by record.
struct Survivors {
  double at_risk;
  double share = 1;
  double greenwood = 0;  ///< The variance of `share` over its square.

  void pass(const LifeRecord& record) {
    const double left = at_risk - record.count;
    if (!record.is_censored() && record.count > 0) {
      share *= left / at_risk;
      greenwood += left > 0 ? record.count / (at_risk * left) : 0;
    }
    at_risk = left;
  }
};

Bounded reliability_of(const Survivors& before, const Survivors& after, double alpha) {
  const bool has_variance = after.share > 0 && after.share < 1;
  const double units = has_variance ? (1 - after.share) / (after.share * after.greenwood)
                                    : before.at_risk / before.share;
  const Interval interval = binomial_interval(units * after.share, units, alpha);
  return {after.share, interval.low, interval.high};
}

HazardStep hazard_step(double from, double to, double failures, double exposure, double alpha) {
  const Interval count = poisson_interval(failures, alpha);
  return {from, to, failures, {failures / exposure, count.low / exposure, count.high / exposure}};
}

std::vector<HazardStep> hazard_in_groups(const Sample& sample, double alpha) {
  std::vector<HazardStep> steps;
  double at_risk = sample.units();
  for (const LifeRecord& group : sample.records()) {
    if (!group.is_censored() && at_risk > 0) {
      const double exposure = (at_risk - group.count / 2) * (group.to - group.from);
      steps.push_back(hazard_step(group.from, group.to, group.count, exposure, alpha));
    }
    at_risk -= group.count;
  }
  return steps;
}

}  // namespace

std::vector<ReliabilityStep> empirical_reliability(const Sample& sample, double alpha,
                                                   std::size_t max_steps) {
  const std::vector<LifeRecord>& records = sample.records();
  const auto is_step = [&](const LifeRecord& record) {
    return !record.is_censored() ||
           (&record == &records.back() &&
            (records.size() == 1 || end_of(records[records.size() - 2]) < record.from ||
             records[records.size() - 2].is_censored()));
  };
  auto left = static_cast<std::size_t>(std::count_if(records.begin(), records.end(), is_step));
  const std::size_t stride = (left + max_steps - 1) / max_steps;
  std::vector<ReliabilityStep> steps;
  Survivors survivors{sample.units()};
  Bounded reliability;
  for (const LifeRecord& record : records) {
    const Survivors before = survivors;
    survivors.pass(record);
    if (!is_step(record) || --left % stride != 0) continue;
    reliability = before.at_risk > 0 ? reliability_of(before, survivors, alpha) : reliability;
    steps.push_back({end_of(record), before.at_risk, reliability});
  }
  return steps;
}

std::vector<HazardStep> empirical_hazard(const Sample& sample, double alpha) {
  constexpr double max_spans = 20;
  if (sample.is_grouped()) return hazard_in_groups(sample, alpha);
  const double spans = std::clamp(std::floor(std::sqrt(sample.failures())), 1.0, max_spans);
  std::vector<HazardStep> steps;
  double from = 0, now = 0, exposure = 0, failed = 0, failed_before = 0;
  double at_risk = sample.units();
  for (const LifeRecord& record : sample.records()) {
    exposure += at_risk * (record.from - now);
    now = record.from;
    at_risk -= record.count;
    failed += record.is_censored() ? 0 : record.count;
    const bool is_full =
        failed - failed_before >= sample.failures() / spans && failed < sample.failures();
    if (exposure == 0 || (!is_full && at_risk > 0)) continue;
    steps.push_back(hazard_step(from, now, failed - failed_before, exposure, alpha));
    from = now;
    failed_before = failed;
    exposure = 0;
  }
  return steps;
}

double distance(const Sample& sample, const Form& law, double least_share) {
  double largest = 0;
  Survivors survivors{sample.units()};
  for (const LifeRecord& record : sample.records()) {
    if (survivors.at_risk == 0 || survivors.at_risk < least_share * sample.units()) break;
    const double before = survivors.share;
    survivors.pass(record);
    if (record.is_censored() && survivors.at_risk > 0) continue;
    const double survival = law.survival_at_time(end_of(record));
    largest = std::max(largest, std::abs(survivors.share - survival));
    if (record.is_censored()) continue;
    const double earlier = record.is_exact() ? survival : law.survival_at_time(record.from);
    largest = std::max(largest, std::abs(before - earlier));
  }
  return largest;
}

}  // namespace relsim::fit
