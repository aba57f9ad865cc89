#include "sim/fit/analysis.hpp"

#include <algorithm>

#include "sim/stats/distributions.hpp"

namespace relsim::fit {
namespace {

constexpr std::size_t max_reliability_steps = 500;

Summary summary_of(const Sample& sample, double alpha) {
  const double mean = sample.exposure() / sample.units();
  double squares = 0;
  for (const LifeRecord& record : sample.records())
    squares += record.count * std::pow(middle_of(record) - mean, 2);
  const double sd = std::sqrt(squares / (sample.units() - 1));
  const double reach = student_factor(sample.units() - 1, alpha) * sd / std::sqrt(sample.units());
  return {{mean, mean - reach, mean + reach}, sd};
}

Bounds bounds_of(const Sample& sample, double alpha) {
  Bounds bounds{.time = end_of(sample.records().back())};
  double certain_time = 0;
  double units = 0;
  for (const LifeRecord& record : sample.records()) {
    certain_time += record.count * record.from;
    if (record.is_censored() && record.from == 0) continue;
    units += record.count;
    if (record.is_censored()) bounds.time = std::min(bounds.time, record.from);
  }
  double failed = 0;
  for (const LifeRecord& record : sample.records()) {
    if (!record.is_censored() && record.to <= bounds.time) failed += record.count;
  }
  bounds.least_mean = certain_time / poisson_interval(sample.failures(), 2 * alpha).high;
  bounds.max_unreliability = binomial_interval(failed, units, 2 * alpha).high;
  return bounds;
}

void add_fits(const Sample& sample, double alpha, StreamAddress address, Analysis& analysis) {
  const bool at_one_time =
      std::ranges::count(sample.records(), false, &LifeRecord::is_censored) == 1;
  std::uint64_t index = 0;
  for (const Family& family : families()) {
    if (at_one_time && family.fixed_shape != 1) {
      analysis.not_fitted.push_back({family.name, "failures at one time alone show no shape"});
      continue;
    }
    std::variant<Fit, NoFit> outcome = fit_law(family, sample, alpha);
    if (Fit* fit = std::get_if<Fit>(&outcome)) {
      fit->goodness = test_fit(family, fit->point, sample, address / index++);
      analysis.fits.push_back(std::move(*fit));
    } else {
      analysis.not_fitted.push_back(std::get<NoFit>(outcome));
    }
    // One failure cannot choose between shapes, so the exponential law stands alone.
    if (sample.failures() == 1) break;
  }
  std::stable_sort(analysis.fits.begin(), analysis.fits.end(),
                   [](const Fit& a, const Fit& b) { return a.bic < b.bic; });
}

}  // namespace

Analysis analyse(const Sample& sample, double confidence, std::uint64_t seed) {
  const double alpha = 1 - confidence;
  const auto times = std::count_if(sample.records().begin(), sample.records().end(),
                                   [](const LifeRecord& record) { return record.is_exact(); });
  Analysis analysis{sample.units(), sample.failures(), sample.exposure(), sample.is_grouped(),
                    times > 0 && sample.failures() > 2 * static_cast<double>(times)};
  if (sample.is_complete() && sample.units() > 1) analysis.summary = summary_of(sample, alpha);
  if (sample.failures() < 2) analysis.bounds = bounds_of(sample, alpha);
  analysis.reliability = empirical_reliability(sample, alpha, max_reliability_steps);
  analysis.hazard = empirical_hazard(sample, alpha);
  if (sample.failures() > 0) add_fits(sample, alpha, StreamAddress(seed), analysis);
  return analysis;
}

}  // namespace relsim::fit
