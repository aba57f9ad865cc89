#include "sim/sizing/search.hpp"

#include <algorithm>

#include "sim/sizing/branch_and_bound.hpp"
#include "sim/sizing/by_parts.hpp"
#include "sim/sizing/local_search.hpp"

namespace relsim::sizing {
namespace {

/// A kit of one part type: the designs around the best are its curve.
std::vector<const Trial*> curve_of_one_stock(Trials& trials) {
  constexpr std::int64_t to_each_side = 3;
  const std::vector<Axis>& axes = trials.problem().space.axes;
  std::vector<const Trial*> curve;
  if (axes.size() != 1 || axes[0].counts != "spares" || trials.best() == nullptr) return curve;
  const std::int64_t best = trials.best()->position[0];
  for (std::int64_t index = std::max<std::int64_t>(0, best - to_each_side);
       index <= std::min(axes[0].last, best + to_each_side); ++index) {
    curve.push_back(&trials.test({index}));
  }
  return curve;
}

/// One round at the present effort. Returns whether more effort could change the outcome.
bool simulate_round(Trials& trials, const Trial*& incumbent, SearchResult& outcome) {
  const Problem& problem = trials.problem();
  incumbent = &improve(trials, *incumbent, Criterion::by_estimates);
  if (!incumbent->no_value.empty()) return false;
  if (!incumbent->sure.feasible && !trials.can_be_pruned(incumbent->sure)) {
    outcome.undecided = incumbent;
    find_safe_design(trials, *incumbent);
    // Real values have no neighbours, so the precision says when they are close enough.
    return !(problem.space.has_real_axis() && trials.best() != nullptr &&
             trials.is_precise(*incumbent));
  }
  const Enumeration enumeration = rule_out_the_rest(trials);
  outcome.undecided = enumeration.undecided;
  if (enumeration.complete) {
    outcome.proof = Proof::statistical;
    return false;
  }
  if (enumeration.undecided == nullptr) {
    return problem.goal.objective.reads_measures() && !trials.is_precise(*incumbent);
  }
  if (!enumeration.undecided->no_value.empty()) return false;
  if (is_better(*enumeration.undecided, *incumbent, problem.goal, Criterion::by_estimates))
    incumbent = enumeration.undecided;
  // A best design whose objective is still vague, as after a screening run, ties with nothing.
  if (problem.goal.objective.reads_measures() && incumbent == trials.best() &&
      !trials.is_precise(*incumbent)) {
    return true;
  }
  // Two feasible designs may be equally good, which no effort would show.
  const bool may_tie =
      enumeration.undecided->sure.feasible == true || problem.space.has_real_axis();
  return !may_tie || !trials.is_precise(*enumeration.undecided);
}

/// `outcome` is kept up to date, since the time may run out at any step.
void solve_designs(Trials& trials, SearchResult& outcome) {
  const ByParts by_parts = optimize_by_parts(trials);
  if (by_parts.proven) {
    outcome = {.proof = Proof::exact,
               .method = "dynamic programming over independent parts",
               .curve = by_parts.curve};
  }
  if (by_parts.proven && by_parts.found != nullptr) return;
  const Trial& start = by_parts.found != nullptr ? *by_parts.found : best_on_diagonal(trials);
  const Trial& found = improve(trials, start, Criterion::by_estimates);
  if (by_parts.proven && trials.best() == nullptr) return;
  outcome = {.undecided = found.no_value.empty() ? nullptr : &found};
  if (outcome.undecided != nullptr) return;
  const Enumeration enumeration = rule_out_the_rest(trials);
  outcome.undecided = enumeration.undecided;
  if (enumeration.complete) outcome = {Proof::exact, "branch and bound"};
  outcome.curve = curve_of_one_stock(trials);
}

/// On a real axis some design always lies that near the limit, and it makes no difference.
bool hangs_on_numerical_error(const Trials& trials) {
  return !trials.problem().space.has_real_axis() &&
         std::ranges::any_of(trials.all(), [&](const Trial* trial) {
           return trial->is_borderline &&
                  (trial == trials.best() || !trials.can_be_pruned({true, trial->sure.cost}));
         });
}

}  // namespace

SearchResult search_exactly(Trials& trials) {
  SearchResult outcome{.finished = false};
  try {
    solve_designs(trials, outcome);
  } catch (const OutOfTime&) {
    if (outcome.proof == Proof::none) {
      outcome.notes.emplace_back("The time ran out before all other designs were ruled out.");
    }
  }
  if (hangs_on_numerical_error(trials)) {
    outcome.proof = Proof::none;
    outcome.notes.emplace_back(
        "A design lies nearer to a limit than the error of its numerical solution.");
  }
  return outcome;
}

SearchResult search_by_simulation(Trials& trials) {
  SearchResult outcome{.method = "sequential tests on common random numbers"};
  try {
    const Trial* incumbent = &best_on_diagonal(trials);
    while (simulate_round(trials, incumbent, outcome) && trials.raise_effort()) {
    }
    outcome.finished = outcome.proof != Proof::none || !trials.has_postponed_work();
  } catch (const OutOfTime&) {
    // Neighbours that differ by less than the precision asked for are a tie, and no lack of time.
    outcome.finished = trials.best() != nullptr && outcome.undecided != nullptr &&
                       trials.is_precise(*outcome.undecided);
  }
  if (outcome.undecided != nullptr &&
      (outcome.undecided == trials.best() || trials.can_be_pruned(outcome.undecided->sure))) {
    outcome.undecided = nullptr;
  }
  return outcome;
}

}  // namespace relsim::sizing
