#pragma once

#include <functional>
#include <string>
#include <vector>

namespace relsim {

/// One measure's exact value at a draw, or its mean over some of the parameters.
struct SolvedValue {
  double value = 0;
  double complement = 1;
  double size = 0;      ///< The mean of the absolute value.
  double error = 0;     ///< A bound on the numerical error.
  std::string failure;  ///< Why there is no value; empty if there is one.
  bool is_infinite = false;

  /// Adds a share of another. The first failure stands.
  void add(double weight, const SolvedValue& other);
  static SolvedValue zero() { return {.complement = 0}; }
};
using SolvedValues = std::vector<SolvedValue>;

struct ScoreIntegrand {
  std::function<SolvedValues(double score)> at;
  std::vector<bool> is_probability;  ///< For each measure.
  std::string parameter;             ///< Its name, for the reasons.
  int max_halvings = 0;              ///< Of the step, which starts at 1.
  bool in_parallel = false;
};

/// The mean of each measure over a standard normal score, to 1e-6 or with a failure.
///
/// For a smooth function under this weight the trapezoidal rule doubles its digits with each
/// halving of the step, and for any other the halvings visibly fail to settle. The nodes go outward
/// until the terms have died away, and a mean whose terms do not is infinite.
SolvedValues mean_over_score(const ScoreIntegrand& integrand);

}  // namespace relsim
