#include "sim/fit/maximize.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exact/integrate.hpp"

namespace relsim::fit {
namespace {

// Steps are measured in spreads along the location, and in logarithms along the spread.
constexpr double probe = 1e-4;
constexpr double longest_step = 2;
constexpr double settled = 1e-6;
constexpr int max_steps = 300;

/// The directions in which a search may move, per unit of step. A second of {0, 0} is none.
struct SearchDirections {
  Point first, second;
};

constexpr SearchDirections location_alone{{1, 0}, {0, 0}};
constexpr SearchDirections both{{1, 0}, {0, 1}};

struct Step {
  double first = 0, second = 0;

  [[nodiscard]] double length() const { return std::hypot(first, second); }
};

Point moved(Point from, const SearchDirections& freedom, Step step) {
  const double spread = freedom.first.log_spread == 0 ? std::exp(from.log_spread) : 1;
  return {from.location + step.first * freedom.first.location * spread,
          from.log_spread + step.first * freedom.first.log_spread +
              step.second * freedom.second.log_spread};
}

/// Newton's step, with the curvature raised where it would not lead uphill.
Step newton_step(const Likelihood& likelihood, Point point, double here,
                 const SearchDirections& freedom) {
  const auto rise = [&](double first, double second) {
    return likelihood(moved(point, freedom, {first * probe, second * probe})) - here;
  };
  const double ahead = rise(1, 0);
  const double behind = rise(-1, 0);
  const double slope = (ahead - behind) / 2;
  double bend = -(ahead + behind);
  if (freedom.second.log_spread == 0) return {probe * slope / std::max(std::abs(bend), 1e-300)};

  const double above = rise(0, 1);
  const double below = rise(0, -1);
  const double other_slope = (above - below) / 2;
  double other_bend = -(above + below);
  const double twist = (-rise(1, 1) - rise(-1, -1) - bend - other_bend) / 2;
  const double least = (bend + other_bend) / 2 - std::hypot((bend - other_bend) / 2, twist);
  if (least <= 0) {
    bend -= 2 * least;
    other_bend -= 2 * least;
  }
  const double scale = probe / (bend * other_bend - twist * twist);
  return {scale * (other_bend * slope - twist * other_slope),
          scale * (bend * other_slope - twist * slope)};
}

struct Maximum {
  Point point;
  double height;
  bool is_reached = false;
};

Maximum climb(const Likelihood& likelihood, Point start, const SearchDirections& freedom) {
  Maximum summit{start, likelihood(start)};
  for (int steps = 0; steps < max_steps && std::isfinite(summit.height); ++steps) {
    const Step step = newton_step(likelihood, summit.point, summit.height, freedom);
    if (!std::isfinite(step.length())) break;
    double share = std::min(1.0, longest_step / step.length());
    const auto next = [&] {
      return moved(summit.point, freedom, {share * step.first, share * step.second});
    };
    double height = likelihood(next());
    while (height <= summit.height && share * step.length() > settled) {
      share /= 3;
      height = likelihood(next());
    }
    if (share * step.length() <= settled) {
      // Close to the top, rounding hides what a step gains.
      if (step.length() > 1e4 * settled || !std::isfinite(height)) break;
      return {next(), height, true};
    }
    summit = {next(), height};
  }
  return summit;
}

/// The best that the likelihood can be while the parameter's combination is `offset` from `best`.
double profile(const Family& family, const ParameterForm& parameter, const Likelihood& likelihood,
               Point best, double offset) {
  const bool is_normal = family.kind == Form::Kind::normal;
  if (parameter.along.location == 0) {
    const Point start{best.location, best.log_spread + offset / parameter.along.log_spread};
    const Maximum summit = climb(likelihood, start, location_alone);
    return is_normal && summit.point.location < 0 ? likelihood({0, start.log_spread})
                                                  : summit.height;
  }
  Point start{best.location + offset, best.log_spread};
  if (family.fixed_shape) return likelihood(start);
  const SearchDirections ridge{{-parameter.along.log_spread, 1}, {0, 0}};
  // Far from the data, only a wide law gives them any chance; or, for gamma, one of the same mean.
  const double step = parameter.along.log_spread != 0
                          ? offset / parameter.along.log_spread
                          : std::log(std::hypot(1, offset / std::exp(best.log_spread)));
  return climb(likelihood, moved(start, ridge, {step}), ridge).height;
}

std::optional<Point> climb_with_one_held(const Family& family, const Likelihood& likelihood) {
  const Point along = family.parameters[family.parameters[0].held ? 0 : 1].along;
  const Point guess = likelihood.first_guess();
  Point start = family.with_held(guess);
  if (along.location == 0) {
    const Maximum summit = climb(likelihood, start, location_alone);
    if (family.kind == Form::Kind::normal && summit.point.location <= 0)
      return Point{0, start.log_spread};
    return summit.is_reached ? std::optional(summit.point) : std::nullopt;
  }
  // Far from the data, only a wide law gives them any chance.
  if (along.log_spread == 0)
    start.log_spread =
        std::log(std::hypot(std::exp(guess.log_spread), start.location - guess.location));
  const Maximum summit = climb(likelihood, start, {{-along.log_spread, 1}, {0, 0}});
  return summit.is_reached ? std::optional(summit.point) : std::nullopt;
}

}  // namespace

std::optional<Point> maximize_likelihood(const Family& family, const Sample& sample,
                                         const Likelihood& likelihood) {
  if (family.free_parameters() == 0) {
    const Point point = family.with_held({});
    return std::isfinite(likelihood(point)) ? std::optional(point) : std::nullopt;
  }
  if (const auto shape = family.fixed_shape) {
    const double unit = end_of(sample.records().back());
    const Point point{
        std::log(unit) + std::log(sample.exposure(*shape, unit) / sample.failures()) / *shape,
        -std::log(*shape)};
    if (!std::isfinite(point.location)) return std::nullopt;
    if (!sample.is_grouped()) return point;
    const Maximum summit = climb(likelihood, point, location_alone);
    return summit.is_reached ? std::optional(summit.point) : std::nullopt;
  }
  if (family.free_parameters() == 1) return climb_with_one_held(family, likelihood);
  Maximum summit = climb(likelihood, likelihood.first_guess(), both);
  if (family.kind == Form::Kind::normal && (summit.point.location < 0 || !summit.is_reached)) {
    const Maximum at_zero = climb(likelihood, {0, summit.point.log_spread}, {{0, 1}, {0, 0}});
    const Point inward = moved(at_zero.point, location_alone, {probe});
    if (likelihood(inward) <= at_zero.height) {
      summit = at_zero;
    } else {
      summit = climb(likelihood, inward, both);
    }
  }
  return summit.is_reached ? std::optional(summit.point) : std::nullopt;
}

Interval profile_interval(const Family& family, const ParameterForm& parameter,
                          const Likelihood& likelihood, Point best, double drop) {
  // A factor of e^100 in a time or a shape is as good as no bound.
  constexpr double farthest = 100;
  const double lowest = likelihood(best) - drop;
  const double centre = parameter.combination(best);
  const bool is_plain_time = parameter.along.location != 0 && !Form::is_logarithmic(family.kind);
  const double unit = is_plain_time ? std::exp(best.log_spread) : 1;
  const auto end = [&](double sign) {
    const bool meets_zero = is_plain_time && sign < 0;
    const double limit = meets_zero ? centre / unit : (is_plain_time ? 1e4 : 1) * farthest;
    const auto shortfall = [&](double reach) {
      return lowest -
             profile(family, parameter, likelihood, best, sign * unit * std::min(reach, limit));
    };
    const double reach =
        first_crossing(shortfall, std::exp(best.log_spread) / unit / 10, Deadline());
    return meets_zero && reach > limit ? 0 : parameter.value(centre + sign * unit * reach);
  };
  return {end(-1), end(1)};
}

}  // namespace relsim::fit
