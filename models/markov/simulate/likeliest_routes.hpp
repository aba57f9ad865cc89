#pragma once

#include <vector>

#include "models/markov/reachability.hpp"

namespace relsim::markov {

/// What a walk does until it stops, to an order of magnitude. States are bypassed one by one, and
/// of several routes between two states only the likeliest is kept. Unlike a plain search for the
/// likeliest route, this allows for loops that a walk goes round many times.
///
/// The results only steer a simulation and bound what it has not seen.
class LikeliestRoutes {
 public:
  /// The walk stops at the states marked, and anywhere else at `stop_rate`.
  LikeliestRoutes(const Chain& chain, const Distribution& initial, const StateSet& stops,
                  double stop_rate);

  /// By state: what a walk from there earns, if it earns these rewards per unit of time.
  [[nodiscard]] Weights earnings(const Weights& rewards) const;
  /// By state: the time that a walk from the start spends there.
  [[nodiscard]] Weights times() const;

 private:
  /// The ways in and out that a state had when it was bypassed.
  struct Bypass {
    StateIndex state;
    double exit_rate = 0;
    std::vector<Transition> ways_out, ways_in;
  };

  Distribution initial_;
  std::vector<Bypass> bypasses_;  ///< In the order made.
};

/// How a graph behaves in the long run, to an order of magnitude.
struct LongRunOutline {
  /// `ends` are the closed classes.
  LongRunOutline(const Chain& chain, const Distribution& initial,
                 const std::vector<std::vector<StateIndex>>& ends);

  Weights shares;  ///< By state: its share of the time.
  StateSet homes;  ///< In each closed class, the state with the greatest share.
  LikeliestRoutes until_home;
  Weights times_to_home;
  /// About how long a walk takes to forget where it entered its closed class.
  double relaxation_time = 0;
};

}  // namespace relsim::markov
