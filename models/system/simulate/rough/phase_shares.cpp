#include "models/system/simulate/rough/phase_shares.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/ageing_speeds.hpp"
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

// Fixed lengths are followed one by one. After them, each phase counts by its share.
PhaseForecast::PhaseForecast(const Spec& spec, const TimeGrid& grid,
                             const SystemSimulator* simulator)
    : phases(spec.phases.size()) {
  const auto length_of = [&](std::size_t phase) {
    const std::optional<Law>& lasts = spec.phases[phase].lasts;
    return lasts ? lasts->constant_value() : never;
  };
  const PhaseShares shares(spec, grid.horizon);
  std::size_t phase = simulator != nullptr ? simulator->structure().phase() : 0;
  std::optional<double> end;
  if (simulator != nullptr && length_of(phase)) end = simulator->until_phase_ends();
  if (simulator == nullptr && grid.horizon < never && length_of(0))
    end =
        *length_of(0) -
        (phases_repeat(spec) ? std::fmod(grid.epoch, PhaseShares(spec, never).cycle) : grid.epoch);

  Curve known{};
  const auto add = [&](std::size_t bin, double chance) {
    phases[phase].chance[bin] += chance;
    known[bin] += chance;
  };
  for (std::size_t bin = 0; bin < grid.size && !end && simulator != nullptr; ++bin)
    add(bin, grid.lasting(bin, 0, spec.phases[phase].lasts->mean()));
  double known_until = 0;
  for (std::size_t step = 0; end && known_until < grid.end() && step < 2 * phases.size(); ++step) {
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      add(bin, grid.covered(bin, known_until, *end));
      if (known_until > 0 && grid.holds(bin, known_until))
        phases[phase].entries[bin] += grid.per_width[bin];
    }
    known_until = std::max(known_until, *end);
    phase = (phase + 1) % phases.size();
    end = length_of(phase) ? std::optional(*end + *length_of(phase)) : std::nullopt;
  }
  for (std::size_t each = 0; each < phases.size(); ++each) {
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      phases[each].chance[bin] += std::max(0.0, 1 - known[bin]) * shares.shares[each];
      phases[each].entries[bin] += (1 - grid.covered(bin, known_until)) / shares.cycle;
    }
  }
}

}  // namespace relsim::system
