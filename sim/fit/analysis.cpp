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

Bounds bounds_of(const Sample& sample, const std::vector<Held>& held, double alpha) {
  Bounds bounds{.time = end_of(sample.records().back())};
  double certain_time = 0;
  double units = 0;
  for (const LifeRecord& record : sample.records()) {
    certain_time += record.count * (record.from - record.entry);
    if ((record.is_censored() && record.from == 0) || record.entry > 0) continue;
    units += record.count;
    if (record.is_censored()) bounds.time = std::min(bounds.time, record.from);
  }
  double failed = 0;
  for (const LifeRecord& record : sample.records()) {
    const bool may_have_failed = record.to <= bounds.time || record.from < bounds.time;
    if (!record.is_censored() && record.entry == 0 && may_have_failed) failed += record.count;
  }
  bounds.least_mean = certain_time / poisson_interval(sample.failures(), 2 * alpha).high;
  if (units > 0) bounds.max_unreliability = binomial_interval(failed, units, 2 * alpha).high;
  const auto shape = std::ranges::find(held, "shape", &Held::name);
  if (shape != held.end() && sample.failures() == 0 &&
      std::ranges::find(held, "shift", &Held::name) == held.end()) {
    const double unit = end_of(sample.records().back());
    const double exposure = sample.exposure(shape->value.value, unit);
    bounds.shape = shape->value.value;
    bounds.least_scale = unit * std::pow(exposure / -std::log(alpha), 1 / shape->value.value);
  }
  return bounds;
}

void add_fits(const Sample& sample, const Options& options, Analysis& analysis) {
  const Request request{1 - options.confidence, options.times, options.shares};
  const auto given = std::ranges::find(options.held, "shift", &Held::name);
  const auto shift = given == options.held.end() ? std::nullopt : std::optional(given->value.value);
  const auto add = [&](Outcome outcome) {
    Fit* fit = std::get_if<Fit>(&outcome);
    if (fit == nullptr) analysis.not_fitted.push_back(std::get<NoFit>(outcome));
    return fit == nullptr ? nullptr : &analysis.fits.emplace_back(std::move(*fit));
  };
  const bool at_one_time = sample.failure_spans() == 1 &&
                           std::ranges::none_of(sample.records(), [](const LifeRecord& record) {
                             return record.count == 0;
                           });
  std::uint64_t index = 0;
  for (const Family& whole : families()) {
    const Family family = with_held(whole, options.held);
    // One time cannot choose between shapes, so the exponential law stands alone unless one is
    // given.
    const bool needs_a_shape =
        family.fixed_shape != 1 && family.free_parameters() == whole.free_parameters();
    if (needs_a_shape && sample.failures() == 1) continue;
    if (needs_a_shape && at_one_time) {
      add(NoFit{family.name, "failures at one time alone show no shape"});
      continue;
    }
    // A shift of the normal law would only move its cut, which the data cannot place.
    Fit* fit = add(options.fits_shift && family.kind != Form::Kind::normal
                       ? fit_shifted_law(family, sample, request)
                       : fit_law(family, sample, request, shift));
    if (fit == nullptr) continue;
    fit->can_be_tested = fit->can_be_tested && analysis.untested.empty();
    if (!fit->can_be_tested) continue;
    const StreamAddress address = StreamAddress(options.seed) / index++;
    fit->goodness = shift ? test_fit(family, fit->point, sample.shifted(*shift), address)
                          : test_fit(family, fit->point, sample, address);
  }
  if (options.fits_mixture) add(fit_mixture(sample, request));
  std::stable_sort(analysis.fits.begin(), analysis.fits.end(),
                   [](const Fit& a, const Fit& b) { return a.bic < b.bic; });
}

}  // namespace

Family with_held(Family family, const std::vector<Held>& held) {
  for (const auto& [name, value] : held) {
    for (std::size_t i = 0; i < family.parameters.size(); ++i) {
      const ParameterForm& parameter = family.parameters[i];
      if (parameter.name == name && (parameter.is_time || value.dimension == Dimension::bare))
        family = family.holding(i, value.value);
    }
  }
  return family;
}

Analysis analyse(const Sample& sample, const Options& options) {
  const double alpha = 1 - options.confidence;
  const auto times = std::count_if(sample.records().begin(), sample.records().end(),
                                   [](const LifeRecord& record) { return record.is_exact(); });
  Analysis analysis{sample.units(),
                    sample.failures(),
                    sample.exposure(),
                    sample.is_grouped(),
                    sample.is_truncated(),
                    sample.is_irregular(),
                    std::ranges::min(sample.records(), {}, &LifeRecord::entry).entry,
                    std::string(obstacle_to_a_test(sample)),
                    times > 0 && sample.failures() > 2 * static_cast<double>(times)};
  if (sample.is_complete() && sample.units() > 1 && !sample.is_truncated() &&
      !sample.is_irregular())
    analysis.summary = summary_of(sample, alpha);
  if (sample.failures() < 2) analysis.bounds = bounds_of(sample, options.held, alpha);
  analysis.reliability = empirical_reliability(sample, alpha, max_reliability_steps);
  for (const ReliabilityStep& step : analysis.reliability) {
    // A failure at a known time is plotted halfway up its step, which keeps the last one in view.
    const double share = 1 - (step.before + step.reliability.value) / 2;
    const bool is_new =
        analysis.positions.empty() || step.reliability.value < (&step - 1)->reliability.value;
    if (share > 0 && share < 1 && step.time > 0 && is_new)
      analysis.positions.push_back({step.time, share});
  }
  analysis.hazard = empirical_hazard(sample, alpha);
  if (sample.failures() > 0) add_fits(sample, options, analysis);
  return analysis;
}

}  // namespace relsim::fit
