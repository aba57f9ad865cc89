#pragma once

#include <string>
#include <vector>

#include "sim/input/read_law.hpp"

namespace relsim::test {

inline Law law_of(const std::string& yaml) {
  return read_law({parse_yaml(yaml, "test.yaml"), "law", {}, std::make_shared<const Scope>()});
}

/// Every family, and each branch of its sampler.
inline std::vector<std::string> sample_laws() {
  return {"{law: exponential, mean: 3}",
          "{law: exponential, rate: 2, shift: 1}",
          "{law: uniform, min: 2, max: 5}",
          "{law: triangular, min: 1, mode: 2, max: 7}",
          "{law: triangular, min: 0, mode: 0, max: 1}",
          "{law: gamma, shape: 0.4, scale: 2}",
          "{law: gamma, mean: 100, sd: 60}",
          "{law: erlang, shape: 30, rate: 4}",
          "{law: weibull, shape: 0.7, mean: 9}",
          "{law: weibull, shape: 3.5, scale: 2}",
          "{law: rayleigh, sigma: 2}",
          "{law: normal, mean: 1, sd: 2}",
          "{law: normal, mean: -3, sd: 1}",
          "{law: lognormal, mean: 8, sd: 6}",
          "{law: lognormal, mu: -1, sigma: 0.2}",
          "{law: pareto, shape: 12, scale: 3}",
          "{law: beta, a: 2, b: 5}",
          "{law: beta, a: 0.5, b: 1.5, scale: 4, shift: 1}",
          "{law: geometric, mean: 3}",
          "{law: poisson, mean: 2.5, shift: 0.1}",
          "{law: poisson, mean: 40}",
          "{law: empirical, values: [5, 1, 2], weights: [1, 2, 5]}",
          "{law: mixture, shift: 1, of: [{weight: 0.3, law: exponential, mean: 1}, "
          "{weight: 0.7, law: constant, value: 2}]}",
          "{law: empirical, values: [5, 1, 2, 2]}"};
}

}  // namespace relsim::test
