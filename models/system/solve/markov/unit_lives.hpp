#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "models/system/solve/markov/phases.hpp"

namespace relsim::system::solver {

/// The lives of a unit in all its modes. Their phases are the digits of one number, its `life`.
class UnitLives {
 public:
  struct Mode {
    Phases phases;
    double common_cause = 0;
    int stride = 1;
  };

  /// Returns false if the phases of the modes have too many combinations.
  bool add_mode(Phases phases, double common_cause);

  [[nodiscard]] const std::vector<Mode>& modes() const { return modes_; }
  [[nodiscard]] int combinations() const { return combinations_; }
  [[nodiscard]] int phase(int life, std::size_t mode) const {
    return life / modes_[mode].stride % modes_[mode].phases.size();
  }
  [[nodiscard]] int with_phase(int life, std::size_t mode, int later) const {
    return life + (later - phase(life, mode)) * modes_[mode].stride;
  }

  /// Draws new lives for all modes but those marked in `kept`, which may be empty.
  [[nodiscard]] int renewed(int life, const std::vector<bool>& kept, Chance& chance) const;
  /// Returns the lives that a unit of this age may have, with their probabilities.
  [[nodiscard]] std::vector<std::pair<int, double>> at_age(double age) const;

 private:
  std::vector<Mode> modes_;
  int combinations_ = 1;
};

}  // namespace relsim::system::solver
