#include "models/system/simulate/first_lives.hpp"

#include <algorithm>

#include "sim/events/calendar.hpp"

namespace relsim::system {

void FirstLives::draw_run(StreamAddress address, Draws& draws) {
  const std::size_t units = layout_->units;
  lives_.resize(run_length * units, never);
  shortest_.fill(never);
  std::array<double, run_length> drawn{};
  for (NodeId part = 0; part < layout_->parts.size(); ++part) {
    const Layout::PartRules& rules = layout_->parts[part];
    if (!rules.has_life) continue;
    draws.life(part).restart(address / part);
    for (int i = 0; i < rules.count; ++i) {
      draws.life(part).fill(drawn);
      for (std::size_t at = 0; at < run_length; ++at) {
        lives_[at * units + rules.first_unit + i] = drawn[at];
        shortest_[at] = std::min(shortest_[at], drawn[at]);
      }
    }
  }
}

}  // namespace relsim::system
