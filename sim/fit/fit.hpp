#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/fit/bootstrap.hpp"
#include "sim/fit/empirical.hpp"

namespace relsim::fit {

struct FittedParameter {
  std::string name;
  bool is_time = false;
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
};

struct NoFit {
  std::string name;
  std::string reason;
};

/// The most likely law of the family, with intervals that miss with chance `alpha`. It is not
/// tested yet. The sample must hold a failure.
std::variant<Fit, NoFit> fit_law(const Family& family, const Sample& sample, double alpha);

}  // namespace relsim::fit
