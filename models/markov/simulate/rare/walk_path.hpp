#pragma once

#include <memory>

#include "models/markov/prospects.hpp"
#include "models/markov/spec.hpp"
#include "sim/events/calendar.hpp"
#include "sim/rare/path.hpp"

namespace relsim::markov {

/// What the paths of one rare measure look for.
struct Quest {
  /// Within a mission, the times are shares of it.
  enum Column : std::size_t { time, time_outside, time_inside, entries, ends_inside, columns };
  enum class AtGoal { goes_on, ends, starts_afresh };

  StateSet goal;
  StateSet possible;
  double mission = never;
  AtGoal at_goal = AtGoal::goes_on;
};

/// The spec must outlive the path.
std::unique_ptr<Path> make_path(const Spec& spec, std::shared_ptr<const Quest> quest, bool coarse);

}  // namespace relsim::markov
