#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bench/plain_loop.hpp"

namespace relsim::bench {

/// One model, as each contender is told of it.
struct Contest {
  std::string model;
  std::vector<std::string> scenario;    ///< The file and its flags.
  std::vector<std::string> peer_model;  ///< What the programs in peers/ take, if they have it.
  std::function<LoopResult(double horizon, std::uint64_t seed)> loop;
  double event_rate;  ///< About as many events as there are in a unit of time.
  double target;      ///< Times the plain loop.

  /// The arguments with which relsim simulates about so many events.
  [[nodiscard]] std::vector<std::string> arguments(double events, int threads = 1,
                                                   std::uint64_t seed = 1) const;
  [[nodiscard]] bool suits_lanes() const { return target >= lanes_target; }

  static constexpr double lanes_target = 8;
};

std::vector<Contest> contests();

}  // namespace relsim::bench
