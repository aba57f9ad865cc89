#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/exact/chain.hpp"
#include "sim/study/up_down_measure.hpp"

namespace relsim::markov {

/// A number for each state: a reward, or the indicator of one state.
struct Level {
  std::string name;
  Weights values;
  bool is_indicator = false;
};

/// The mean of a level at an instant, or else in the long run.
struct LevelMeasure {
  std::size_t level = 0;
  std::optional<double> time;
};

using Measure = std::variant<UpDownMeasure, LevelMeasure>;

struct Spec {
  std::vector<std::string> states;
  Chain chain;
  Distribution initial;
  bool has_up_states = false;  ///< Whether the scenario says which they are; if not, all are.
  std::vector<bool> down;
  /// In discrete time: whether a step is a unit of time, or a mere count.
  bool has_time_unit = true;
  std::vector<Level> levels;
  std::vector<Measure> measures;
};

}  // namespace relsim::markov
