#include "models/system/solve/markov/phases.hpp"

namespace relsim::system::solver {

std::optional<Phases> Phases::of(const Law& law) {
  Phases phases;
  if (!phases.add(law, 1)) return std::nullopt;
  return phases;
}

Phases Phases::endless() {
  Phases phases;
  phases.phases_ = {{0, true}};
  phases.firsts_ = {0};
  phases.shares_ = {1};
  return phases;
}

bool Phases::add(const Law& law, double share) {
  constexpr int max_phases = 100'000;
  const auto* mixture = law.mixture();
  if (mixture != nullptr && law.shift() == 0) {
    for (std::size_t index = 0; index < mixture->laws.size(); ++index) {
      if (!add(mixture->laws[index], share * mixture->weights[index])) return false;
    }
    return true;
  }
  shares_.push_back(share);
  if (law.max() == 0) {
    firsts_.push_back(over);
    return true;
  }
  const auto erlang = law.erlang();
  if (!erlang || erlang->phases > max_phases) return false;
  firsts_.push_back(static_cast<int>(phases_.size()));
  for (int left = erlang->phases; left > 0; --left) phases_.push_back({erlang->rate, left == 1});
  return true;
}

}  // namespace relsim::system::solver
