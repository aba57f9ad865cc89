#pragma once

#include <memory>
#include <vector>

#include "models/markov/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::markov {

/// What is noted at one instant of a walk from the start.
struct TimedObservation {
  enum class Of {
    level,       ///< The value of the state then held.
    down_share,  ///< The share of the time so far that was spent down.
    failures,
  };

  double time = 0;
  Of of = Of::level;
  std::shared_ptr<const Weights> level;
  std::size_t column = 0;
};

/// Walks up to the last reading, or until the first down state, which it then never leaves.
std::unique_ptr<Replication> make_timed_walk(const Spec& spec,
                                             std::vector<TimedObservation> readings,
                                             bool stops_when_down);

/// The columns of a walk to the first failure. Its one histogram holds the life too.
enum LifeColumn : std::size_t { life_column, squared_life_column, life_columns };

/// A walk that enters one of the `safe` states will never fail, and has an infinite life.
std::unique_ptr<Replication> make_life_walk(const Spec& spec, std::vector<bool> safe);

}  // namespace relsim::markov
