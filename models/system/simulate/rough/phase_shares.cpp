#include "models/system/simulate/rough/phase_shares.hpp"

#include <algorithm>

#include "sim/events/calendar.hpp"

namespace relsim::system {

PhaseShares::PhaseShares(const Spec& spec, double horizon) {
  // Even a phase that may come too late, or is long over, keeps a little weight.
  constexpr double least_share = 0.01;
  for (const Phase& phase : spec.phases) {
    const double length = phase.lasts ? phase.lasts->mean() : never;
    const double rest = horizon < never ? std::max(horizon - cycle, least_share * horizon)
                                        : cycle / least_share + 1;
    shares.push_back(horizon < never || !phase.lasts ? std::min(length, rest) : length);
    cycle += shares.back();
  }
  for (double& share : shares) share /= cycle;
}

}  // namespace relsim::system
