#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::fit {

/// A law of a family, in terms that suit a search. `location` shifts the logarithm of the time, or
/// for the normal law the time itself, and exp(`log_spread`) is about the sd of the same.
struct Point {
  double location = 0;
  double log_spread = 0;
};

/// The laws of one form, which give their values in logarithms so that no tail underflows.
class Form {
 public:
  enum class Kind { weibull, lognormal, gamma, normal, uncut_normal };

  Form(Kind kind, Point point);

  static bool is_logarithmic(Kind kind) {
    return kind != Kind::normal && kind != Kind::uncut_normal;
  }
  /// What the location shifts: the time or its logarithm. The other members take such a position.
  static double position(Kind kind, double time);

  /// The density is per unit of position.
  [[nodiscard]] double log_density(double position) const;
  [[nodiscard]] double log_survival(double position) const;
  [[nodiscard]] double log_chance_between(double from, double to) const;
  [[nodiscard]] double survival_at_time(double time) const;
  [[nodiscard]] double time_with_log_survival(double log_survival) const;

 private:
  Kind kind_;
  double location_;
  double spread_;
  double shape_ = 0;     ///< Only a gamma law has a shape.
  double constant_ = 0;  ///< This is the constant term of the log density.
  double log_kept_ = 0;  ///< The normal law's share above zero.
};

/// A parameter as a scenario names it: a function of `along` . (location, log_spread).
struct ParameterForm {
  std::string name;
  bool is_time;
  Point along;
  double (*value)(double combination);
  std::optional<double> held;  ///< The user knows this value, so it is not estimated.

  /// The inverse of `value`.
  [[nodiscard]] double combination_with(double given) const;
  [[nodiscard]] bool is_positive() const { return value(-1) > 0; }

  [[nodiscard]] double combination(Point point) const {
    return along.location * point.location + along.log_spread * point.log_spread;
  }
};

struct Family {
  std::string name;
  Form::Kind kind;
  std::vector<ParameterForm> parameters;
  /// The Weibull shape, if it is not estimated.
  std::optional<double> fixed_shape;

  /// Returns the law as a scenario means it.
  [[nodiscard]] Law law(Point point, double shift = 0) const;
  [[nodiscard]] std::size_t free_parameters() const;
  /// Returns the family with the parameter of this index held at a value.
  [[nodiscard]] Family holding(std::size_t index, double value) const;
  /// The point that has the held parameters, and is otherwise like this one.
  [[nodiscard]] Point with_held(Point point) const;
};

/// Returns all families, starting with those of one parameter.
const std::vector<Family>& families();

}  // namespace relsim::fit
