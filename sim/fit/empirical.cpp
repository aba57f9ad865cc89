#include "sim/fit/empirical.hpp"

#include <algorithm>
#include <span>

#include "sim/fit/turnbull.hpp"
#include "sim/stats/distributions.hpp"

namespace relsim::fit {
namespace {

/// The product-limit estimate, record by record.
struct Survivors {
  double at_risk;
  std::span<const Sample::Entry> to_enter;
  double share = 1;
  double greenwood = 0;  ///< The variance of `share` over its square.

  explicit Survivors(const Sample& sample) : at_risk(sample.units()), to_enter(sample.entries()) {
    for (const Sample::Entry& entry : to_enter) at_risk -= entry.count;
  }

  /// Takes in the units that entered before the record ends, and returns the time at risk that
  /// they add up to then. At one time failures come first, then entries, and then withdrawals.
  double admit(const LifeRecord& record) {
    double exposure = 0;
    const double end = end_of(record);
    for (; !to_enter.empty() &&
           (to_enter[0].age < end || (to_enter[0].age == end && record.is_censored()));
         to_enter = to_enter.subspan(1)) {
      at_risk += to_enter[0].count;
      exposure += to_enter[0].count * (end - to_enter[0].age);
    }
    return exposure;
  }

  void pass(const LifeRecord& record) {
    const double left = at_risk - record.count;
    if (!record.is_censored() && record.count > 0) {
      share *= left / at_risk;
      greenwood += left > 0 ? record.count / (at_risk * left) : 0;
    }
    at_risk = left;
  }
};

/// Records that differ only in their entry ages are one step of the estimate.
std::vector<LifeRecord> without_entries(const Sample& sample) {
  std::vector<LifeRecord> records;
  records.reserve(sample.records().size());
  for (const LifeRecord& record : sample.records()) {
    if (!records.empty() && records.back().from == record.from && records.back().to == record.to) {
      records.back().count += record.count;
    } else {
      records.push_back(record);
    }
  }
  return records;
}

/// The law's reliability given the first entry age, before which the records say nothing.
std::function<double(double)> given_first_entry(const Sample& sample,
                                                const std::function<double(double)>& survival) {
  if (Survivors(sample).at_risk > 0) return survival;
  return [&survival, first = survival(sample.entries()[0].age)](double time) {
    return first > 0 ? std::min(survival(time) / first, 1.0) : 0;
  };
}

std::vector<ReliabilityStep> steps_of_turnbull(const Sample& sample, std::size_t max_steps) {
  const std::vector<ReliabilityDrop> drops = turnbull(sample);
  const std::size_t stride = drops.size() / (max_steps + 1) + 1;
  std::vector<ReliabilityStep> steps;
  for (std::size_t i = 0; i < drops.size(); ++i) {
    if ((drops.size() - 1 - i) % stride != 0) continue;
    // At the end of an interval its whole drop has happened.
    const double before =
        drops[i].from < drops[i].to ? drops[i].after : (i == 0 ? 1 : drops[i - 1].after);
    steps.push_back({drops[i].to, NAN, {drops[i].after, NAN, NAN}, before});
  }
  return steps;
}

Bounded reliability_of(const Survivors& before, const Survivors& after, double alpha) {
  // Later entries cannot raise an estimate that has reached 0, and give it no interval.
  if (before.share == 0) return {0, NAN, NAN};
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
  Survivors survivors(sample);
  for (const LifeRecord& group : without_entries(sample)) {
    survivors.admit(group);
    if (!group.is_censored() && survivors.at_risk > 0) {
      const double exposure = (survivors.at_risk - group.count / 2) * (group.to - group.from);
      steps.push_back(hazard_step(group.from, group.to, group.count, exposure, alpha));
    }
    survivors.pass(group);
  }
  return steps;
}

}  // namespace

std::vector<ReliabilityStep> empirical_reliability(const Sample& sample, double alpha,
                                                   std::size_t max_steps) {
  if (sample.is_irregular()) return steps_of_turnbull(sample, max_steps);
  const std::vector<LifeRecord> records = without_entries(sample);
  const auto is_step = [&](const LifeRecord& record) {
    return !record.is_censored() ||
           (&record == &records.back() &&
            (records.size() == 1 || end_of(records[records.size() - 2]) < record.from ||
             records[records.size() - 2].is_censored()));
  };
  auto left = static_cast<std::size_t>(std::count_if(records.begin(), records.end(), is_step));
  const std::size_t stride = (left + max_steps - 1) / max_steps;
  std::vector<ReliabilityStep> steps;
  Survivors survivors(sample);
  Bounded reliability;
  for (const LifeRecord& record : records) {
    survivors.admit(record);
    const Survivors before = survivors;
    survivors.pass(record);
    if (!is_step(record) || --left % stride != 0) continue;
    reliability = before.at_risk > 0 ? reliability_of(before, survivors, alpha) : reliability;
    steps.push_back({end_of(record), before.at_risk, reliability,
                     record.is_exact() ? before.share : survivors.share});
  }
  return steps;
}

std::vector<HazardStep> empirical_hazard(const Sample& sample, double alpha) {
  constexpr double max_spans = 20;
  if (sample.is_irregular()) return {};
  if (sample.is_grouped()) return hazard_in_groups(sample, alpha);
  const double spans = std::clamp(std::floor(std::sqrt(sample.failures())), 1.0, max_spans);
  std::vector<HazardStep> steps;
  double from = 0, now = 0, exposure = 0, failed = 0, failed_before = 0;
  Survivors survivors(sample);
  if (survivors.at_risk == 0) from = now = sample.entries()[0].age;
  for (const LifeRecord& record : without_entries(sample)) {
    exposure += survivors.at_risk * (record.from - now);
    exposure += survivors.admit(record);
    now = record.from;
    survivors.pass(record);
    failed += record.is_censored() ? 0 : record.count;
    const bool is_full =
        failed - failed_before >= sample.failures() / spans && failed < sample.failures();
    if (exposure == 0 || (!is_full && (survivors.at_risk > 0 || !survivors.to_enter.empty())))
      continue;
    steps.push_back(hazard_step(from, now, failed - failed_before, exposure, alpha));
    from = now;
    failed_before = failed;
    exposure = 0;
  }
  return steps;
}

double distance(const Sample& sample, const std::function<double(double)>& survival,
                double least_share) {
  const std::function<double(double)> law = given_first_entry(sample, survival);
  double largest = 0;
  if (sample.is_irregular()) {
    double before = 1;
    for (const auto& [from, to, after] : turnbull(sample)) {
      largest = std::max({largest, std::abs(before - law(from)), std::abs(after - law(to))});
      before = after;
    }
    return largest;
  }
  Survivors survivors(sample);
  for (const LifeRecord& record : without_entries(sample)) {
    survivors.admit(record);
    if (survivors.at_risk == 0 && !survivors.to_enter.empty()) continue;
    if (survivors.at_risk == 0 || survivors.at_risk < least_share * sample.units()) break;
    const double before = survivors.share;
    survivors.pass(record);
    if (record.is_censored() && survivors.at_risk > 0) continue;
    const double at_end = law(end_of(record));
    largest = std::max(largest, std::abs(survivors.share - at_end));
    if (record.is_censored()) continue;
    largest = std::max(largest, std::abs(before - (record.is_exact() ? at_end : law(record.from))));
  }
  return largest;
}

}  // namespace relsim::fit
