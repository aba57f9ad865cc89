#pragma once

#include <optional>
#include <vector>

#include "models/system/solve/process.hpp"
#include "sim/exact/convolution.hpp"

namespace relsim::system::solver {

/// `count` like lives that follow each other.
struct Lives {
  std::optional<Law> law;
  Lifetime time;
  double mean = 0, variance = 0;
  bool has_atoms = false;
  int count = 1;

  static Lives of(const Law& law, int count = 1);
};

/// The process is up until the last life ends, or a switch-over from one to the next fails.
Process sum_of_lives(const std::vector<Lives>& lives, double success, const Deadline& deadline);

}  // namespace relsim::system::solver
