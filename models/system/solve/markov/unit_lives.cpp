#include "models/system/solve/markov/unit_lives.hpp"

namespace relsim::system::solver {

bool UnitLives::add_mode(Phases phases, double common_cause) {
  constexpr int max_combinations = 500'000;
  if (phases.size() > max_combinations / combinations_) return false;
  const int stride = std::exchange(combinations_, combinations_ * phases.size());
  modes_.push_back({std::move(phases), common_cause, stride});
  return true;
}

int UnitLives::renewed(int life, const std::vector<bool>& kept, Chance& chance) const {
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    if (kept.empty() || !kept[mode])
      life = with_phase(life, mode, modes_[mode].phases.first(chance));
  }
  return life;
}

std::vector<std::pair<int, double>> UnitLives::at_age(double age) const {
  std::vector<std::pair<int, double>> lives{{0, 1}};
  for (const Mode& mode : modes_) {
    std::vector<std::pair<int, double>> longer;
    for (const auto& [phase, share] : mode.phases.at_age(age)) {
      for (const auto& [life, chance] : lives) {
        if (chance * share > 0) longer.emplace_back(life + phase * mode.stride, chance * share);
      }
    }
    lives = std::move(longer);
  }
  return lives;
}

}  // namespace relsim::system::solver
