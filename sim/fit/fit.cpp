#include "sim/fit/fit.hpp"

#include <algorithm>

#include "sim/fit/maximize.hpp"

namespace relsim::fit {
namespace {

bool fails_at_zero(const Sample& sample) { return sample.records().front().to == 0; }

/// Why the likelihood has no maximum, where that shows in the records.
std::optional<std::string> obstacle(const Family& family, const Sample& sample) {
  const std::vector<LifeRecord>& records = sample.records();
  const auto is_failure = [](const LifeRecord& record) {
    return !record.is_censored() && record.count > 0;
  };
  const auto last_failure = std::find_if(records.rbegin(), records.rend(), is_failure);
  const auto distinct = std::count_if(records.begin(), records.end(), is_failure);
  const bool some_outlast = records.back().is_censored() && records.back().from >= last_failure->to;
  if (fails_at_zero(sample) && family.fixed_shape != 1 && Form::is_logarithmic(family.kind)) {
    return "it cannot give a failure at time 0";
  }
  if (last_failure->from == 0 && sample.is_grouped() && sample.is_complete()) {
    return "all units failed in the first group";
  }
  if (family.fixed_shape) return std::nullopt;
  if (distinct < 2) return "two parameters need failures at two times at least";
  if (sample.is_grouped() && distinct == 2 && !some_outlast)
    return "two parameters need units in three groups at least";
  return std::nullopt;
}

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

/// Half the chi-square quantile is too small a drop for few failures. This one gives Student's
/// interval for the mean of a complete normal sample, and tends to the other as failures grow.
double likelihood_drop(const Family& family, double failures, double alpha) {
  if (family.fixed_shape)
    return std::pow(student_factor(std::max(4 * failures, 10.0), alpha), 2) / 2;
  return failures / 2 *
         std::log1p(std::pow(student_factor(failures - 1, alpha), 2) / (failures - 1));
}

}  // namespace

std::variant<Fit, NoFit> fit_law(const Family& family, const Sample& sample, double alpha) {
  constexpr double least_size = 8;
  if (const auto reason = obstacle(family, sample)) return NoFit{family.name, *reason};
  const Likelihood likelihood(sample, family.kind);
  const std::optional<Point> best = maximize_likelihood(family, sample, likelihood);
  if (!best) return NoFit{family.name, "its likelihood has no maximum that can be found"};
  const Point point = family.kind == Form::Kind::normal
                          ? textbook_normal_if_as_good(family, sample, likelihood, *best)
                          : *best;
  const bool is_exact = family.fixed_shape && !sample.is_grouped();
  Fit fit{
      family.name, point, family.law(point), {}, is_exact ? "chi-square" : "profile likelihood"};
  if (!std::isfinite(fit.law.variance()) || fit.law.mean() == 0) {
    return NoFit{family.name, "its mean or spread is beyond what a number can hold"};
  }
  for (const ParameterForm& parameter : family.parameters) {
    const double value = parameter.value(parameter.combination(point));
    const Interval interval =
        is_exact ? chi_square_interval(value, *family.fixed_shape, sample, alpha)
                 : profile_interval(family, parameter, likelihood, *best,
                                    likelihood_drop(family, sample.failures(), alpha));
    fit.parameters.push_back(
        {parameter.name, parameter.is_time, {value, interval.low, interval.high}});
  }
  // In closed form for the exponential law, which alone can give a time with no logarithm.
  fit.log_likelihood = is_exact && family.fixed_shape == 1
                           ? -sample.failures() * (point.location + 1)
                           : likelihood(point);
  fit.bic = static_cast<double>(fit.parameters.size()) *
                std::log(std::max(sample.failures(), least_size)) -
            2 * fit.log_likelihood;
  fit.distance = distance(sample, Form(family.kind, point));
  return fit;
}

}  // namespace relsim::fit
