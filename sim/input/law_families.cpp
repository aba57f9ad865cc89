#include "sim/input/law_families.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

namespace relsim {
namespace {

Dimension inverse_of(Dimension dimension) {
  if (dimension == Dimension::time) return Dimension::rate;
  return dimension == Dimension::rate ? Dimension::time : Dimension::bare;
}

Law::Family read_exponential(const Fields& law, LawValues& values) {
  const Field given = law.one_of({"rate", "mean"});
  return Law::Exponential{given.key() == "rate" ? values.reciprocal(given)
                                                : 1 / values.positive(given)};
}

Law::Family read_constant(const Fields& law, LawValues& values) {
  return Law::Discrete{{values.value(law["value"])}};
}

std::pair<double, double> read_range(const Fields& law, LawValues& values) {
  const double min = values.value(law["min"]);
  const double max = values.value(law["max"]);
  if (max < min) law["max"].fail(fmt::format("`max` must be at least `min`, which is {}", min));
  return {min, max};
}

Law::Family read_uniform(const Fields& law, LawValues& values) {
  const auto [min, max] = read_range(law, values);
  if (min == max) return Law::Discrete{{min}};
  return Law::Uniform{min, max};
}

Law::Family read_triangular(const Fields& law, LawValues& values) {
  const auto [min, max] = read_range(law, values);
  const double mode = values.value(law["mode"]);
  if (mode < min || mode > max) {
    law["mode"].fail(fmt::format("`mode` must be from `min` to `max`, {} to {}", min, max));
  }
  if (min == max) return Law::Discrete{{min}};
  return Law::Triangular{min, mode, max};
}

Law::Family read_gamma(const Fields& law, LawValues& values) {
  const Field spread = law.one_of({"shape", "sd"});
  const Field size = law.one_of({"scale", "rate", "mean"});
  if (spread.key() == "sd" && size.key() != "mean") {
    size.fail_at_key(fmt::format("`sd` goes with `mean`, and `{}` with `shape`", size.key()));
  }
  double shape = spread.key() == "shape"
                     ? spread.number(Sign::positive)
                     : std::pow(values.positive(size) / values.positive(spread), 2);
  // An sd such as 100 / sqrt(3) means a whole number of phases.
  if (std::abs(shape - std::round(shape)) < 1e-14 * shape) shape = std::round(shape);
  if (size.key() == "rate") return Law::Gamma{shape, 1 / values.reciprocal(size)};
  return Law::Gamma{shape, values.positive(size) / (size.key() == "mean" ? shape : 1)};
}

Law::Family read_weibull(const Fields& law, LawValues& values) {
  const double shape =
      (law.has("beta") ? law.one_of({"shape", "beta"}) : law["shape"]).number(Sign::positive);
  const Field size = law.one_of({"scale", "mean", "eta"});
  return Law::Weibull{
      shape, values.positive(size) / (size.key() == "mean" ? std::tgamma(1 + 1 / shape) : 1)};
}

Law::Family read_rayleigh(const Fields& law, LawValues& values) {
  const Field size = law.one_of({"sigma", "mean"});
  const double factor = size.key() == "sigma" ? std::numbers::sqrt2 : 2 * std::numbers::inv_sqrtpi;
  return Law::Weibull{2, factor * values.positive(size)};
}

Law::Family read_normal(const Fields& law, LawValues& values) {
  constexpr double max_sds_below_zero = 5;
  const Law::Normal normal{values.value(law["mean"], Sign::any), values.positive(law["sd"])};
  if (!values.is_parameter() && normal.mean < -max_sds_below_zero * normal.sd) {
    law["mean"].fail("`mean` is more than 5 `sd` below zero, where the law is cut off; raise it");
  }
  return normal;
}

double read_lognormal_sigma(const Field& spread) {
  /// The 95% point of the standard normal law.
  constexpr double score = 1.6448536269514722;
  if (spread.key() == "sigma") return spread.number(Sign::positive);
  const double factor = spread.number();
  if (factor <= 1) spread.fail("`error_factor` is the 95% point over the median; make it above 1");
  return std::log(factor) / score;
}

Law::Family read_lognormal(const Fields& law, LawValues& values) {
  const Field size = law.one_of({"mean", "mu", "median"});
  const Field spread = law.one_of({"sd", "sigma", "error_factor"});
  if (size.key() != "mean") {
    if (spread.key() == "sd") {
      spread.fail_at_key(fmt::format("`sd` goes with `mean`, and `sigma` with `{}`", size.key()));
    }
    const double mu = size.key() == "mu" ? size.number() : std::log(values.positive(size));
    return Law::Lognormal{mu, read_lognormal_sigma(spread)};
  }
  const double mean = values.positive(size);
  const double sigma = spread.key() == "sd"
                           ? std::sqrt(std::log1p(std::pow(values.positive(spread) / mean, 2)))
                           : read_lognormal_sigma(spread);
  return Law::Lognormal{std::log(mean) - sigma * sigma / 2, sigma};
}

Law::Family read_pareto(const Fields& law, LawValues& values) {
  const double shape = law["shape"].number(Sign::positive);
  const Field size = law.one_of({"scale", "mean"});
  if (shape <= 1 && (!values.is_parameter() || size.key() == "mean")) {
    law["shape"].fail("with a `shape` of 1 or less the mean is infinite; make it above 1");
  }
  return Law::Pareto{shape,
                     values.positive(size) * (size.key() == "mean" ? (shape - 1) / shape : 1)};
}

Law::Family read_beta(const Fields& law, LawValues& values) {
  return Law::Beta{law["a"].number(Sign::positive), law["b"].number(Sign::positive),
                   law.has("scale") ? values.positive(law["scale"]) : 1};
}

/// Exact methods list the values of a count, which bounds its mean.
Law::Family read_geometric(const Fields& law, LawValues& values) {
  const double mean = values.positive(law["mean"]);
  if (mean < 1) law["mean"].fail("a geometric law counts 1, 2, 3..., so `mean` must be 1 or more");
  if (mean > 1e5) {
    law["mean"].fail(
        "`mean` passes the limit of 1e5; `law: exponential` is as good as the same there");
  }
  if (mean == 1) return Law::Discrete{{1}};
  return Law::Counted{Law::Counted::Kind::geometric, mean};
}

Law::Family read_poisson(const Fields& law, LawValues& values) {
  const double mean = values.value(law["mean"], Sign::not_negative);
  if (mean > 1e9) {
    law["mean"].fail("`mean` passes the limit of 1e9; use `law: normal`, with its root as `sd`");
  }
  if (mean == 0) return Law::Discrete{{0}};
  return Law::Counted{Law::Counted::Kind::poisson, mean};
}

}  // namespace

LawValues LawValues::of_parameter() {
  LawValues values(Dimension::bare);
  values.is_parameter_ = true;
  return values;
}

double LawValues::value(const Field& field, std::optional<Sign> sign) {
  if (is_parameter_ && dimension_ == Dimension::bare) dimension_ = field.quantity().dimension;
  return field.measured(dimension_, sign.value_or(is_parameter_ ? Sign::any : Sign::not_negative));
}

double LawValues::reciprocal(const Field& field, Sign sign) {
  if (is_parameter_ && dimension_ == Dimension::bare)
    dimension_ = inverse_of(field.quantity().dimension);
  return field.measured(inverse_of(dimension_), sign);
}

std::vector<LawReader> parametric_law_readers() {
  return {{"exponential", {"mean", "rate"}, read_exponential},
          {"constant", {"value"}, read_constant},
          {"uniform", {"min", "max"}, read_uniform},
          {"triangular", {"min", "mode", "max"}, read_triangular},
          {"gamma", {"shape", "scale", "rate", "mean", "sd"}, read_gamma},
          {"erlang", {"shape", "scale", "rate", "mean", "sd"}, read_gamma},
          {"weibull", {"shape", "scale", "mean", "beta", "eta"}, read_weibull},
          {"rayleigh", {"sigma", "mean"}, read_rayleigh},
          {"normal", {"mean", "sd"}, read_normal},
          {"lognormal", {"mean", "sd", "mu", "sigma", "median", "error_factor"}, read_lognormal},
          {"pareto", {"shape", "scale", "mean"}, read_pareto},
          {"beta", {"a", "b", "scale"}, read_beta},
          {"geometric", {"mean"}, read_geometric},
          {"poisson", {"mean"}, read_poisson}};
}

}  // namespace relsim
