#pragma once

#include <vector>

namespace relsim {

/// Holds the mean of each observed weight at some time, and the integral of that from time 0.
struct Means {
  std::vector<double> at;
  std::vector<double> integral;
};

}  // namespace relsim
