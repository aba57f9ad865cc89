#pragma once

#include <vector>

#include "sim/fit/family.hpp"
#include "sim/fit/sample.hpp"

namespace relsim::fit {

/// The logarithm of the chance, or density, of a sample under each law of one form. A call costs
/// no more for a million records than for two thousand.
class Likelihood {
 public:
  struct Node {
    double position;
    double weight;
  };

  Likelihood(const Sample& sample, Form::Kind kind);

  /// Minus infinity where it cannot be computed, and for a normal law with a mean below zero.
  [[nodiscard]] double operator()(Point point) const;
  /// A law under which no record is far out, for a search to start from.
  [[nodiscard]] Point first_guess() const { return first_guess_; }

 private:
  struct Group {
    double from, to, weight;
  };

  Form::Kind kind_;
  std::vector<Node> failures_, survivors_;
  std::vector<Group> groups_;
  double per_time_ = 0;  ///< Turns densities per unit of position into densities per unit of time.
  Point first_guess_;
};

}  // namespace relsim::fit
