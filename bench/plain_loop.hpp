#pragma once

#include <cstdint>
#include <limits>

/// What a careful programmer would write by hand for one model: std::priority_queue, mt19937_64 and
/// <random>, built with -O3. Speeds are given as multiples of these.
namespace relsim::bench {

struct LoopResult {
  std::uint64_t events = 0;
  double answer = 0;
};

enum class Service { exponential, constant, clock };

/// Poisson arrivals at load 0.9, and a service or a clock period of mean 1.
struct QueueModel {
  int servers = 1;
  int places = std::numeric_limits<int>::max();
  Service service = Service::exponential;
};

/// The answer is the mean wait.
LoopResult plain_queue(const QueueModel& model, double horizon, std::uint64_t seed);

/// Eight on-off sources with packets of three sizes, and a port with a capacity in bytes. The
/// answer is the byte loss.
LoopResult plain_bursty_port(double horizon, std::uint64_t seed);

/// 100 units that share 2 repairers, of which 96 must be up. The answer is the availability.
LoopResult plain_repair_shop(double horizon, std::uint64_t seed);

}  // namespace relsim::bench
