#include "sim/fit/region.hpp"

#include <algorithm>

#include "sim/fit/maximize.hpp"

namespace relsim::fit {

Region::Region(const Family& family, const Likelihood& likelihood, Point best, double drop)
    : family_(family),
      likelihood_(likelihood),
      best_(best),
      drop_(drop),
      is_spread_free_(!family.fixed_shape),
      is_location_free_(true) {
  for (const ParameterForm& parameter : family.parameters) {
    if (!parameter.held) continue;
    (parameter.along.location == 0 ? is_spread_free_ : is_location_free_) = false;
    if (parameter.along.location != 0) location_per_log_spread_ = -parameter.along.log_spread;
  }
}

Point Region::point_at(const Coordinates& coordinates) const {
  const double spread = std::exp(best_.log_spread);
  const double wider = is_spread_free_ ? coordinates.front() : 0;
  Point point{best_.location + location_per_log_spread_ * wider, best_.log_spread + wider};
  if (!is_location_free_) return point;
  point.location += spread * coordinates.back();
  if (family_.kind != Form::Kind::normal) return point;
  // As a square, the mean of a normal law stays at 0 or above, and the search meets no wall.
  const double root = std::sqrt(best_.location / spread + 1e-10);
  point.location = spread * std::pow(root + coordinates.back() / (1 + 2 * root), 2);
  return point;
}

Interval Region::range(const std::function<double(Point)>& quantity) const {
  return profile_range([this](const Coordinates& at) { return likelihood_(point_at(at)); },
                       Coordinates((is_spread_free_ ? 1 : 0) + (is_location_free_ ? 1 : 0)),
                       [&](const Coordinates& at) { return quantity(point_at(at)); }, drop_);
}

Interval Region::parameter(const ParameterForm& parameter) const {
  if (parameter.held) return {*parameter.held, *parameter.held};
  if (family_.fixed_shape || family_.free_parameters() == 2)
    return profile_interval(family_, parameter, likelihood_, best_, drop_);
  const double unit = parameter.is_positive() ? 1 : std::exp(best_.log_spread);
  const Interval ends = range([&](Point point) { return parameter.combination(point) / unit; });
  const double least = parameter.is_time ? 0 : -INFINITY;
  return {std::max(parameter.value(unit * ends.low), least), parameter.value(unit * ends.high)};
}

Interval Region::reliability(double time) const {
  if (time <= 0) return {1, 1};
  const double position = Form::position(family_.kind, time);
  const auto log_hazard = [&](Point point) {
    return std::log(-Form(family_.kind, point).log_survival(position));
  };
  if (log_hazard(best_) > -600 && family_.kind != Form::Kind::weibull) {
    const Interval ends = range(log_hazard);
    return {std::exp(-std::exp(ends.high)), std::exp(-std::exp(ends.low))};
  }
  // So far out, the other laws are ordered by the standardised time as the Weibull law always is.
  const Interval ends =
      range([&](Point point) { return (position - point.location) / std::exp(point.log_spread); });
  const Form standard(family_.kind == Form::Kind::weibull ? family_.kind : Form::Kind::lognormal,
                      {});
  return {std::exp(standard.log_survival(ends.high)), std::exp(standard.log_survival(ends.low))};
}

Interval Region::quantile(double share_failed) const {
  const Interval ends = range([&](Point point) {
    return std::log(Form(family_.kind, point).time_with_log_survival(std::log1p(-share_failed)));
  });
  return {std::exp(ends.low), std::exp(ends.high)};
}

Triangle Region::covariance_root() const {
  if (!is_spread_free_ || !is_location_free_) return {};
  const double spread = std::exp(best_.log_spread);
  const auto likelihood = [&](const Coordinates& at) {
    return likelihood_({best_.location + spread * at[1], best_.log_spread + at[0]});
  };
  Triangle root = fit::covariance_root(likelihood, {0, 0}).value_or(Triangle());
  if (root.empty() || (family_.kind == Form::Kind::normal && best_.location <= 0)) return {};
  for (double& entry : root[1]) entry *= spread;
  return root;
}

// Half the chi-square quantile is too small a drop for few failures. This one gives Student's
// interval for the mean of a complete normal sample, and tends to the other as failures grow.
double likelihood_drop(std::size_t free_parameters, double failures, double alpha) {
  if (free_parameters < 2)
    return std::pow(student_factor(std::max(4 * failures, 10.0), alpha), 2) / 2;
  const double degrees = std::max(failures + 1 - static_cast<double>(free_parameters), 1.0);
  return failures / 2 * std::log1p(std::pow(student_factor(degrees, alpha), 2) / degrees);
}

std::optional<std::string> obstacle_to_a_fit(const Family& family, const Sample& sample) {
  const std::vector<LifeRecord>& records = sample.records();
  double last_seen_working = 0, last_failure = 0;
  bool has_worked = false;
  for (const LifeRecord& record : records) {
    if (record.count == 0) continue;
    has_worked = has_worked || record.from > record.entry;
    last_seen_working = std::max(last_seen_working, record.from);
    if (!record.is_censored()) last_failure = record.to;
  }
  if (sample.first_failure() == 0 && family.fixed_shape != 1 && Form::is_logarithmic(family.kind))
    return "it cannot give a failure at time 0";
  if (family.free_parameters() == 0) return std::nullopt;
  if (!has_worked && sample.is_grouped()) return "all units failed in the first group";
  if (family.free_parameters() == 1) return std::nullopt;
  if (sample.failure_spans() < 2) return "two parameters need failures at two times at least";
  if (!sample.is_grouped()) return std::nullopt;
  if (!sample.is_irregular() && sample.failure_spans() == 2 && last_seen_working < last_failure)
    return "two parameters need units in three groups at least";
  if (last_seen_working <= sample.first_failure())
    return "all units may have failed at one and the same time";
  return std::nullopt;
}

}  // namespace relsim::fit
