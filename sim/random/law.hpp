#pragma once

#include <optional>
#include <variant>
#include <vector>

namespace relsim {

/// The probability law of a time. It only describes; `Variates` draws from it.
class Law {
 public:
  struct Exponential {
    double rate;
    bool operator==(const Exponential&) const = default;
  };
  /// Each value is equally likely, in ascending order. A constant is a list of one.
  struct Discrete {
    std::vector<double> values;
    bool operator==(const Discrete&) const = default;
  };
  struct Uniform {
    double min, max;
    bool operator==(const Uniform&) const = default;
  };
  struct Triangular {
    double min, mode, max;
    bool operator==(const Triangular&) const = default;
  };
  struct Gamma {
    double shape, scale;
    bool operator==(const Gamma&) const = default;
  };
  struct Weibull {
    double shape, scale;
    bool operator==(const Weibull&) const = default;
  };
  /// The parameters are those of the parent law, which is truncated at zero.
  struct Normal {
    double mean, sd;
    bool operator==(const Normal&) const = default;
  };
  struct Lognormal {
    double mu, sigma;
    bool operator==(const Lognormal&) const = default;
  };
  /// `scale` is its least value.
  struct Pareto {
    double shape, scale;
    bool operator==(const Pareto&) const = default;
  };
  /// It runs from 0 to `scale`.
  struct Beta {
    double a, b, scale;
    bool operator==(const Beta&) const = default;
  };
  /// A random count N without an upper bound, and the value `origin` + N `step`.
  struct Counted {
    enum class Kind { geometric, poisson };  ///< The first counts from 1, and the second from 0.
    Kind kind;
    double mean_count;
    double step = 1;
    double origin = 0;
    bool operator==(const Counted&) const = default;

    [[nodiscard]] double value_of(double count) const { return origin + count * step; }
  };
  /// The weights are positive and sum to 1.
  struct Mixture {
    std::vector<double> weights;
    std::vector<Law> laws;
    bool operator==(const Mixture& other) const;
  };
  using Family = std::variant<Exponential, Discrete, Uniform, Triangular, Gamma, Weibull, Normal,
                              Lognormal, Mixture, Pareto, Beta, Counted>;

  /// A value that is drawn with positive probability.
  struct Atom {
    double value, probability;
  };
  /// A sum of like exponential phases, each of this rate.
  struct Erlang {
    int phases;
    double rate;
  };

  /// Gamma and Weibull laws of shape 1 become the exponential law that they are.
  explicit Law(Family family, double shift = 0);
  static Law constant(double value) { return Law(Discrete{{value}}); }
  static Law exponential(double rate) { return Law(Exponential{rate}); }

  [[nodiscard]] const Family& family() const { return family_; }
  [[nodiscard]] double shift() const { return shift_; }
  bool operator==(const Law&) const = default;

  /// P(X > t) and P(X <= t), each with full relative accuracy when it is small.
  [[nodiscard]] double survival(double t) const;
  [[nodiscard]] double cdf(double t) const;
  /// The density of the continuous part, from the right. It may be infinite at the least value.
  [[nodiscard]] double density(double t) const;
  /// The density over the survival. An age that rounding has made negative counts as 0.
  [[nodiscard]] double hazard(double age) const;
  /// E[max(X - t, 0)], which is the integral of the survival beyond t.
  [[nodiscard]] double excess(double t) const;
  /// The least t with survival(t) <= probability.
  [[nodiscard]] double time_survived_with(double probability) const;

  [[nodiscard]] double mean() const;
  /// It is infinite for a Pareto law of shape 2 or less.
  [[nodiscard]] double variance() const;
  /// The ends of the support; `max` may be infinite.
  [[nodiscard]] double min() const;
  [[nodiscard]] double max() const;

  /// Ascending, with no value twice. A count leaves out tails that are rarer than 1e-30.
  [[nodiscard]] std::vector<Atom> atoms() const;
  /// Whether some value is drawn with positive probability; whether this one is; whether all are.
  [[nodiscard]] bool has_atoms() const;
  [[nodiscard]] bool has_atom_at(double value) const;
  [[nodiscard]] bool is_discrete() const;
  [[nodiscard]] bool has_whole_values() const;
  /// The times at which the survival is not smooth, ascending: where to cut an integral.
  [[nodiscard]] std::vector<double> kinks() const;

  [[nodiscard]] std::optional<double> constant_value() const;
  [[nodiscard]] std::optional<double> exponential_rate() const;
  /// Also for an exponential law, which has one phase.
  [[nodiscard]] std::optional<Erlang> erlang() const;
  /// Returns the gamma law that this is apart from its shift. An exponential law has shape 1.
  [[nodiscard]] std::optional<Gamma> unshifted_gamma() const;
  /// Returns the branches of a mixture, which leave out its shift; null for any other law.
  [[nodiscard]] const Mixture* mixture() const;
  [[nodiscard]] bool is_lognormal() const;

 private:
  Family family_;
  double shift_;
};

}  // namespace relsim
