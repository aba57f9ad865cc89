#include "sim/fit/fit.hpp"

#include <algorithm>

#include "sim/fit/maximize.hpp"
#include "sim/fit/region.hpp"

namespace relsim::fit {
namespace {

/// Users know the normal law's estimates without its cut at zero. Those are kept if the cut moves
/// them by less than a tenth of a standard error.
Point textbook_normal_if_as_good(const Family& normal, const Sample& sample,
                                 const Likelihood& likelihood, Point best) {
  constexpr double negligible = 0.1 * 0.1 / 2;
  Family uncut = normal;
  uncut.kind = Form::Kind::uncut_normal;
  const auto point = maximize_likelihood(uncut, sample, Likelihood(sample, uncut.kind));
  return point && likelihood(*point) > likelihood(best) - negligible ? *point : best;
}

/// time^shape is exponential, so its total is chi-square: with 2r degrees of freedom, or on the
/// safe side with 2r + 2 if the watch went on after the last failure.
Interval chi_square_interval(double value, double shape, const Sample& sample, double alpha) {
  const double failures = sample.failures();
  const double most = poisson_interval(failures - (sample.ends_at_a_failure() ? 1 : 0), alpha).high;
  const double least = poisson_interval(failures, alpha).low;
  return {value * std::pow(failures / most, 1 / shape),
          value * std::pow(failures / least, 1 / shape)};
}

void add_predictions(const Region& region, const Request& request, double shift, Fit& fit) {
  for (const double time : request.times) {
    const Interval ends = region.reliability(time - shift);
    fit.reliability.push_back({time, {fit.law.survival(time), ends.low, ends.high}});
  }
  for (const double share : request.shares) {
    const Interval ends = region.quantile(share);
    fit.quantiles.push_back(
        {share, {fit.law.time_survived_with(1 - share), shift + ends.low, shift + ends.high}});
  }
}

}  // namespace

void Fit::score(const Sample& sample) {
  constexpr double least_size = 8;
  const auto estimated = std::ranges::count(parameters, false, &FittedParameter::is_held);
  bic = static_cast<double>(estimated) * std::log(std::max(sample.failures(), least_size)) -
        2 * log_likelihood;
  distance = fit::distance(sample, [this](double time) { return law.survival(time); });
}

Outcome fit_law(const Family& family, const Sample& whole, const Request& request,
                std::optional<double> shift) {
  if (shift > 0 && shift > whole.first_failure() - (whole.is_grouped() ? 1e-12 * *shift : 0))
    return NoFit{family.name, "a unit failed before the shift"};
  const auto shifted = shift ? std::optional(whole.shifted(*shift)) : std::nullopt;
  const Sample& sample = shifted ? *shifted : whole;
  if (const auto reason = obstacle_to_a_fit(family, sample)) return NoFit{family.name, *reason};
  const Likelihood likelihood(sample, family.kind);
  const std::optional<Point> best = maximize_likelihood(family, sample, likelihood);
  if (!best) return NoFit{family.name, "its likelihood has no maximum that can be found"};
  const Point point = family.kind == Form::Kind::normal
                          ? textbook_normal_if_as_good(family, sample, likelihood, *best)
                          : *best;
  const bool is_exact = family.fixed_shape && !sample.is_grouped() && family.free_parameters() > 0;
  Fit fit{family.name,
          point,
          family.law(point, shift.value_or(0)),
          {},
          is_exact ? "chi-square" : "profile likelihood"};
  if (!std::isfinite(fit.law.variance()) || fit.law.mean() == 0) {
    return NoFit{family.name, "its mean or spread is beyond what a number can hold"};
  }
  const Region region(family, likelihood, *best,
                      likelihood_drop(family.free_parameters(), sample.failures(), request.alpha));
  for (const ParameterForm& parameter : family.parameters) {
    const double value = parameter.held.value_or(parameter.value(parameter.combination(point)));
    const Interval interval =
        is_exact && !parameter.held
            ? chi_square_interval(value, *family.fixed_shape, sample, request.alpha)
            : region.parameter(parameter);
    fit.parameters.push_back({parameter.name,
                              parameter.is_time,
                              {value, interval.low, interval.high},
                              parameter.held.has_value()});
  }
  if (shift) fit.parameters.push_back({"shift", true, {*shift, *shift, *shift}, true});
  add_predictions(region, request, shift.value_or(0), fit);
  fit.covariance_root = region.covariance_root();
  fit.log_likelihood = likelihood(point);
  fit.score(whole);
  return fit;
}

}  // namespace relsim::fit
