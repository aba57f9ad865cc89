#pragma once

#include <memory>

#include "models/markov/reachability.hpp"
#include "models/markov/spec.hpp"
#include "sim/events/calendar.hpp"
#include "sim/rare/path.hpp"

namespace relsim::markov {

/// What the paths of one rare measure look for.
struct RareEventTarget {
  /// Within a mission, the times are shares of it.
  enum Column : std::size_t { time, time_outside, time_inside, entries, ends_inside, columns };

  StateSet goal;
  /// By state: what being there counts for. It is 1 in the goal, unless a reward is measured.
  Weights worth;
  Column rare_column = time_inside;
  double mission = never;
  bool ends_at_goal = false;
  /// Whether the entries matter beside the time inside, as they do to the mean length of a stay.
  bool counts_both = false;
  /// In the long run: the states to which the walk keeps coming back, and each state's share.
  StateSet homes;
  Weights shares;
};

/// The spec must outlive the path.
std::unique_ptr<Path> make_path(const Spec& spec, std::shared_ptr<const RareEventTarget> target,
                                bool coarse);

}  // namespace relsim::markov
