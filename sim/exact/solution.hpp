#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "sim/base/deadline.hpp"

namespace relsim {

/// A probability and its complement, each computed directly so that the small one keeps its digits.
struct Probability {
  double yes = 0;
  double no = 1;

  [[nodiscard]] Probability opposite() const { return {no, yes}; }
};

struct Exact {
  double value = 0;
  std::string method;  ///< The user reads this, as in "Markov chain, 3 states".
  /// 1 - value, for a probability that may be too near 1 to show it.
  std::optional<double> complement;
  /// A bound on the numerical error, relative to the value or, if smaller, its complement.
  double relative_error = 1e-9;

  static Exact of(Probability probability, std::string method) {
    return {probability.yes, std::move(method), probability.no};
  }
};

struct Approximation {
  double value = 0;
  std::string method;
};

/// What mathematics says about one measure.
struct Solution {
  std::optional<Exact> exact;
  std::string no_exact;  ///< Which assumption fails or which limit is passed.
  std::vector<Approximation> approximations;
  bool out_of_time = false;
};

/// Thrown inside a solver when a method does not apply. `what()` becomes `Solution::no_exact`.
class NoExact : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs `solve`, which returns an Exact, and turns NoExact and OutOfTime into the reason. Measures
/// that were solved before the time ran out thus keep their values.
template <class Solve>
Solution attempt(const Solve& solve) {
  try {
    return {solve()};
  } catch (const NoExact& reason) {
    return {std::nullopt, reason.what()};
  } catch (const OutOfTime& reason) {
    return {std::nullopt, reason.what(), {}, true};
  }
}

}  // namespace relsim
