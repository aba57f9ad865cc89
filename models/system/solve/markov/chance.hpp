#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "sim/exact/solution.hpp"

namespace relsim::system::solver {

/// Goes through all the ways in which a piece of code can draw: the code is run again for as long
/// as `next` says so. Zero-time steps thus never become states of a chain.
class Chance {
 public:
  /// One of several alternatives with these probabilities.
  std::size_t pick(std::span<const double> probabilities);
  /// How many of `trials` succeed, each with this probability.
  int successes(int trials, Probability success);
  int successes(int trials, double probability) {
    return successes(trials, {probability, 1 - probability});
  }

  /// Returns the probability of the draws of this run.
  [[nodiscard]] double probability() const { return probability_; }
  /// Prepares the next run, or returns false and is ready for other code. Throws NoExact if there
  /// are too many ways.
  bool next();

 private:
  struct Draw {
    std::size_t taken, alternatives;
  };

  std::size_t draw(std::size_t alternatives);

  std::vector<Draw> draws_;
  std::size_t depth_ = 0;
  std::size_t runs_ = 0;
  double probability_ = 1;
};

}  // namespace relsim::system::solver
