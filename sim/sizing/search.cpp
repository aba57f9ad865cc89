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

/// One round at the present effort. Returns whether more effort could change the finding.
bool simulate_round(Trials& trials, const Trial*& hope, Finding& finding) {
  const Problem& problem = trials.problem();
  hope = &improve(trials, *hope, Mood::hopeful);
  if (!hope->no_value.empty()) return false;
  if (!hope->sure.feasible && !trials.is_hopeless(hope->sure)) {
    finding.rival = hope;
    find_safe_design(trials, *hope);
    // Real values have no neighbours, so the precision says when they are close enough.
    return !(problem.space.has_real_axis() && trials.best() != nullptr && trials.is_precise(*hope));
  }
  const Census census = rule_out_the_rest(trials);
  finding.rival = census.rival;
  if (census.complete) {
    finding.proof = Proof::statistical;
    return false;
  }
  if (census.rival == nullptr) {
    return problem.goal.objective.reads_measures() && !trials.is_precise(*hope);
  }
  if (!census.rival->no_value.empty()) return false;
  if (is_better(*census.rival, *hope, problem.goal, Mood::hopeful)) hope = census.rival;
  // Two feasible designs may be equally good, which no effort would show.
  const bool may_tie = census.rival->sure.feasible == true || problem.space.has_real_axis();
  return !may_tie || !trials.is_precise(*census.rival);
}

/// `finding` is kept up to date, since the time may run out at any step.
void solve_designs(Trials& trials, Finding& finding) {
  const ByParts by_parts = optimize_by_parts(trials);
  if (by_parts.proven) {
    finding = {.proof = Proof::exact,
               .method = "dynamic programming over independent parts",
               .curve = by_parts.curve};
  }
  if (by_parts.proven && by_parts.found != nullptr) return;
  const Trial& start = by_parts.found != nullptr ? *by_parts.found : survey(trials);
  const Trial& found = improve(trials, start, Mood::hopeful);
  if (by_parts.proven && trials.best() == nullptr) return;
  finding = {.rival = found.no_value.empty() ? nullptr : &found};
  if (finding.rival != nullptr) return;
  const Census census = rule_out_the_rest(trials);
  finding.rival = census.rival;
  if (census.complete) finding = {Proof::exact, "branch and bound"};
  finding.curve = curve_of_one_stock(trials);
}

/// On a real axis some design always lies that near the limit, and it makes no difference.
bool hangs_on_numerical_error(const Trials& trials) {
  return !trials.problem().space.has_real_axis() &&
         std::ranges::any_of(trials.all(), [&](const Trial* trial) {
           return trial->is_borderline &&
                  (trial == trials.best() || !trials.is_hopeless({true, trial->sure.cost}));
         });
}

}  // namespace

Finding search_exactly(Trials& trials) {
  Finding finding{.finished = false};
  try {
    solve_designs(trials, finding);
  } catch (const OutOfTime&) {
    if (finding.proof == Proof::none) {
      finding.notes.emplace_back("The time ran out before all other designs were ruled out.");
    }
  }
  if (hangs_on_numerical_error(trials)) {
    finding.proof = Proof::none;
    finding.notes.emplace_back(
        "A design lies nearer to a limit than the error of its numerical solution.");
  }
  return finding;
}

Finding search_by_simulation(Trials& trials) {
  Finding finding{.method = "sequential tests on common random numbers"};
  try {
    const Trial* hope = &survey(trials);
    while (simulate_round(trials, hope, finding) && trials.raise_effort()) {
    }
    finding.finished = finding.proof != Proof::none || !trials.has_postponed_work();
  } catch (const OutOfTime&) {
    // Neighbours that differ by less than the precision asked for are a tie, and no lack of time.
    finding.finished =
        trials.best() != nullptr && finding.rival != nullptr && trials.is_precise(*finding.rival);
  }
  if (finding.rival != nullptr &&
      (finding.rival == trials.best() || trials.is_hopeless(finding.rival->sure))) {
    finding.rival = nullptr;
  }
  return finding;
}

}  // namespace relsim::sizing
