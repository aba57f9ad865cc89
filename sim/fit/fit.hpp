#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/fit/bootstrap.hpp"
#include "sim/fit/empirical.hpp"
#include "sim/fit/newton.hpp"

namespace relsim::fit {

/// What is asked of each fit.
struct Request {
  double alpha = 0.05;         ///< An interval misses with this chance.
  std::vector<double> times;   ///< The reliability is wanted at these.
  std::vector<double> shares;  ///< The times by which these shares have failed are wanted.
};

struct FittedParameter {
  std::string name;
  bool is_time = false;
  Bounded estimate;
  bool is_held = false;
};

struct Prediction {
  double at;
  Bounded estimate;
};

struct Fit {
  std::string name;
  Point point;
  Law law;
  std::vector<FittedParameter> parameters;
  std::string interval_method;
  double log_likelihood = 0;
  /// Schwarz's criterion, with the failures as the size but no less than 8; the lower the better.
  double bic = 0;
  double distance = 0;
  std::optional<Goodness> goodness;
  bool can_be_tested = true;  ///< If so, a missing `goodness` means too few data.
  std::vector<Prediction> reliability, quantiles;
  /// The root of the covariance: of log spread and location, or of a mixture's parameters in their
  /// order, as logit and logarithms. It is empty where the estimates are far from normal.
  Triangle covariance_root;

  /// Sets `bic` and `distance` from the other members.
  void score(const Sample& sample);
};

struct NoFit {
  std::string name;
  std::string reason;
};

using Outcome = std::variant<Fit, NoFit>;

/// The most likely law of the family, in which no unit fails before `shift`. It is not tested yet.
/// The sample must hold a failure.
Outcome fit_law(const Family& family, const Sample& whole, const Request& request,
                std::optional<double> shift = std::nullopt);

/// The same with the shift estimated too, from 0 up to the first failure.
Outcome fit_shifted_law(const Family& family, const Sample& sample, const Request& request);

/// The most likely mixture of two Weibull laws, with the earlier one first.
Outcome fit_mixture(const Sample& sample, const Request& request);

}  // namespace relsim::fit
