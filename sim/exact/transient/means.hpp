#pragma once

#include <vector>

namespace relsim {

/// For each of the observed weights, its mean at some time and the integral of that from time 0.
struct Means {
  std::vector<double> at;
  std::vector<double> integral;
};

}  // namespace relsim
