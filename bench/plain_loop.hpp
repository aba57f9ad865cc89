#pragma once

#include <cstdint>

/// What a careful programmer would write by hand for one model: std::priority_queue, mt19937_64 and
/// <random>, built with -O3. Speeds are given as multiples of these.
namespace relsim::bench {

struct LoopResult {
  std::uint64_t events = 0;
  double answer = 0;
};

/// Poisson arrivals and exponential service of mean 1. The answer is the mean wait.
LoopResult plain_queue(int servers, double arrival_rate, double horizon);

/// 100 units that share 2 repairers, of which 96 must be up. The answer is the availability.
LoopResult plain_repair_shop(double horizon);

}  // namespace relsim::bench
