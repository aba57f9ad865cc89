#pragma once

#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// What the loads of blocks and phases, and blocks that stop, can do to the ageing of one part.
struct AgeingSpeeds {
  double fastest = 1;
  double slowest = 1;
  double at_first = 1;    ///< The factor of the blocks alone, with all their members up.
  double of_blocks = 1;   ///< The greatest factor of the blocks alone.
  bool ends = false;      ///< The phases bring its ageing to an end, or never let it begin.
  bool may_halt = false;  ///< A block may keep it from ageing for any length of time.
};

/// Returns them by part.
std::vector<AgeingSpeeds> ageing_speeds(const Spec& spec);

/// Returns by part the long-run mean of the factors, with all members of blocks up. A factor of 0
/// that failures would lift counts as the greatest.
std::vector<double> mean_ageing_speeds(const Spec& spec);

/// Whether the phases go on repeating.
inline bool phases_repeat(const Spec& spec) {
  return !spec.phases.empty() && spec.phases.back().lasts.has_value();
}

}  // namespace relsim::system
