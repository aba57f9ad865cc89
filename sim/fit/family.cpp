#include "sim/fit/family.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace relsim::fit {
namespace {

namespace policies = boost::math::policies;
/// A search may try absurd parameters. It takes what is not finite for a step too far.
using Quiet = policies::policy<
    policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
    policies::pole_error<policies::ignore_error>, policies::rounding_error<policies::ignore_error>,
    policies::overflow_error<policies::ignore_error>,
    policies::evaluation_error<policies::ignore_error>, policies::max_series_iterations<20'000>>;

constexpr double log_root_two_pi = 0.918938533204672742;
constexpr double max_gamma_shape = 1e7;

double normal_log_survival(double z) {
  if (z < 0) return std::log1p(-std::erfc(-z / std::numbers::sqrt2) / 2);
  if (z < 35) return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
  const double small = 1 / (z * z);
  return -z * z / 2 - log_root_two_pi - std::log(z) + std::log1p(small * (3 * small - 1));
}

double normal_with_log_survival(double log_survival) {
  const bool is_low = log_survival > -std::numbers::ln2;
  const double tail = is_low ? -std::expm1(log_survival) : std::exp(log_survival);
  return (is_low ? -1 : 1) * std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail, Quiet());
}

/// ln(k^k e^-k / Gamma(k)), by Stirling's series where its terms would cancel.
double gamma_constant(double shape) {
  if (shape < 100) return shape * (std::log(shape) - 1) - boost::math::lgamma(shape, Quiet());
  return std::log(shape) / 2 - log_root_two_pi - (1 - 1 / (30 * shape * shape)) / (12 * shape);
}

double itself(double value) { return value; }
double exponential(double value) { return std::exp(value); }

}  // namespace

Form::Form(Kind kind, Point point)
    : kind_(kind), location_(point.location), spread_(std::exp(point.log_spread)) {
  if (kind == Kind::normal) log_kept_ = normal_log_survival(-location_ / spread_);
  if (kind == Kind::gamma) {
    shape_ = 1 / (spread_ * spread_);
    constant_ = shape_ <= max_gamma_shape ? gamma_constant(shape_) : NAN;
  } else {
    constant_ = -point.log_spread - (kind == Kind::weibull ? 0 : log_root_two_pi) - log_kept_;
  }
}

double Form::position(Kind kind, double time) {
  return is_logarithmic(kind) ? std::log(time) : time;
}

double Form::log_density(double position) const {
  const double offset = position - location_;
  if (kind_ == Kind::gamma) return constant_ + shape_ * (offset - std::expm1(offset));
  const double z = offset / spread_;
  return constant_ + (kind_ == Kind::weibull ? z - std::exp(z) : -z * z / 2);
}

double Form::log_survival(double position) const {
  const double offset = position - location_;
  if (kind_ == Kind::weibull) return -std::exp(offset / spread_);
  if (kind_ != Kind::gamma) return normal_log_survival(offset / spread_) - log_kept_;
  const double x = shape_ * std::exp(offset);
  if (!std::isfinite(x + constant_) || shape_ == 0) return NAN;
  if (x == 0) return 0;
  if (offset < 0) return std::log1p(-boost::math::gamma_p(shape_, x, Quiet()));
  const double survival = boost::math::gamma_q(shape_, x, Quiet());
  return survival > 1e-300 ? std::log(survival) : log_density(position) - std::log(x - shape_ + 1);
}

double Form::log_chance_between(double from, double to) const {
  const double reached = log_survival(from);
  return reached + std::log(-std::expm1(log_survival(to) - reached));
}

double Form::survival_at_time(double time) const {
  return std::exp(log_survival(position(kind_, time)));
}

double Form::time_with_log_survival(double log_survival) const {
  if (kind_ == Kind::weibull) return std::exp(location_) * std::pow(-log_survival, spread_);
  if (kind_ == Kind::gamma) {
    const double x = log_survival > -1
                         ? boost::math::gamma_p_inv(shape_, -std::expm1(log_survival), Quiet())
                         : boost::math::gamma_q_inv(shape_, std::exp(log_survival), Quiet());
    return std::exp(location_) * x / shape_;
  }
  const double found = location_ + spread_ * normal_with_log_survival(log_survival + log_kept_);
  return is_logarithmic(kind_) ? std::exp(found) : found;
}

double ParameterForm::combination_with(double given) const {
  return is_positive() ? std::log(given / value(0)) : given;
}

Law Family::law(Point point, double shift) const {
  const auto value = [&](std::size_t i) {
    return parameters[i].held.value_or(parameters[i].value(parameters[i].combination(point)));
  };
  if (fixed_shape) return Law(Law::Weibull{*fixed_shape, std::exp(point.location)}, shift);
  if (kind == Form::Kind::weibull) return Law(Law::Weibull{value(0), value(1)}, shift);
  if (kind == Form::Kind::gamma) return Law(Law::Gamma{value(0), value(1)}, shift);
  if (kind == Form::Kind::lognormal) return Law(Law::Lognormal{value(0), value(1)}, shift);
  return Law(Law::Normal{value(0), value(1)}, shift);
}

std::size_t Family::free_parameters() const {
  return static_cast<std::size_t>(std::ranges::count_if(
      parameters, [](const ParameterForm& parameter) { return !parameter.held; }));
}

Family Family::holding(std::size_t index, double value) const {
  Family family = *this;
  family.parameters[index].held = value;
  if (kind == Form::Kind::weibull && parameters[index].along.location == 0)
    family.fixed_shape = value;
  return family;
}

Point Family::with_held(Point point) const {
  if (fixed_shape) point.log_spread = -std::log(*fixed_shape);
  for (const ParameterForm& parameter : parameters) {
    if (parameter.held && parameter.along.location == 0)
      point.log_spread = parameter.combination_with(*parameter.held) / parameter.along.log_spread;
  }
  for (const ParameterForm& parameter : parameters) {
    if (!parameter.held || parameter.along.location == 0) continue;
    const double wanted = parameter.combination_with(*parameter.held);
    // A gamma law with its scale held keeps its mean, which is the better guess.
    if (parameter.along.log_spread != 0 && free_parameters() > 0)
      point.log_spread = (wanted - point.location) / parameter.along.log_spread;
    point.location = wanted - parameter.along.log_spread * point.log_spread;
  }
  return point;
}

const std::vector<Family>& families() {
  using Kind = Form::Kind;
  constexpr auto rayleigh_sigma = [](double log_scale) {
    return std::exp(log_scale) / std::numbers::sqrt2;
  };
  static const std::vector<Family> all{
      {"exponential", Kind::weibull, {{"mean", true, {1, 0}, exponential}}, 1},
      {"rayleigh", Kind::weibull, {{"sigma", true, {1, 0}, rayleigh_sigma}}, 2},
      {"weibull",
       Kind::weibull,
       {{"shape", false, {0, -1}, exponential}, {"scale", true, {1, 0}, exponential}}},
      {"normal", Kind::normal, {{"mean", true, {1, 0}, itself}, {"sd", true, {0, 1}, exponential}}},
      {"lognormal",
       Kind::lognormal,
       {{"mu", false, {1, 0}, itself}, {"sigma", false, {0, 1}, exponential}}},
      {"gamma",
       Kind::gamma,
       {{"shape", false, {0, -2}, exponential}, {"scale", true, {1, 2}, exponential}}}};
  return all;
}

}  // namespace relsim::fit
