#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "models/queue/solve/chain/chain_solver.hpp"
#include "models/queue/solve/feed.hpp"
#include "models/queue/solve/profile.hpp"

namespace relsim::queue {

struct Visits;

/// Finds exact values: by a formula if one holds, and else by the Markov chain of the stations that
/// bear on the measure. Work is shared between measures.
class Solver {
 public:
  /// Both must outlive this.
  Solver(const Spec& spec, const Deadline& deadline);

  Solution solve(const Measure& measure);

 private:
  Exact exact_value(Measure measure);
  std::optional<Exact> by_formulas(const Measure& measure);

  std::optional<Exact> from_end_to_end(const Measure& measure);
  std::optional<Exact> tail_along_path(const Measure& measure);
  Exact sum_of_sojourns(const Measure& measure, const Visits& visits);
  std::optional<Exact> sum_of_losses(const Measure& measure, const Visits& visits);

  const Spec& spec_;
  const Deadline& deadline_;
  Features features_;
  std::optional<Spec> simplified_;
  const Spec& plain_;  ///< The formulas for the long run read this one.
  std::vector<std::optional<PoissonFeed>> feeds_;
  /// The key is a station and a formula.
  std::map<std::pair<std::size_t, std::size_t>, std::optional<Profile>> profiles_;
  ChainSolver chains_;
};

}  // namespace relsim::queue
