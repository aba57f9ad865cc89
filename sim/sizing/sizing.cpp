#include "sim/study/sizing.hpp"

#include <algorithm>

#include "sim/sizing/final_check.hpp"
#include "sim/sizing/summary.hpp"

namespace relsim {
namespace {

using sizing::Problem;
using sizing::SearchResult;
using sizing::Trial;
using sizing::Trials;

/// The simulation gets the rest, if it is needed.
constexpr double exact_share_of_time = 0.6;

Design design_to_measure(const Problem& problem, const sizing::Position& position,
                         SizingResult& result) {
  const Scenario& scenario = *problem.space.scenario;
  try {
    Design design = scenario.design(problem.space.parameters(position), problem.space.deadline);
    if (scenario.has("measure")) return design;
    for (const sizing::GoalMeasure& measure : problem.measures) {
      if (std::ranges::count(design.measures, measure.name.text(), &MeasureRequest::name) > 0)
        continue;
      design.add_measure(measure.name.with_scope(design.scope));
    }
    return design;
  } catch (const InputError& error) {
    result.notes.push_back(std::string("This design cannot be measured as asked: ") + error.what());
    return problem.space.design(position, problem.measures);
  }
}

Sized conclude(const Trials& trials, const SearchResult& outcome, double start) {
  const Problem& problem = trials.problem();
  // The time may run out before any design is measured.
  const Trial untested{.position = problem.valid,
                       .measures = problem.natural_ranges(),
                       .intervals = problem.natural_ranges(),
                       .guesses = problem.natural_ranges()};
  const Trial* found = sizing::chosen_trial(trials);
  const Trial& chosen = found != nullptr ? *found : untested;
  if (trials.best() == nullptr && outcome.finished && !chosen.no_value.empty()) {
    problem.measures.front().name.fail(
        chosen.no_value + (trials.simulates() ? "" : "; `relsim run` sizes by simulation"));
  }
  SizingResult result = summarize(trials, outcome, chosen);
  result.seconds = wall_seconds() - start;
  Design design = design_to_measure(problem, chosen.position, result);
  return {std::move(design), sizing::FinalCheck(problem, chosen, std::move(result))};
}

}  // namespace

Design check_sizing(const Scenario& scenario, const std::vector<Parameter>& point,
                    const Deadline& deadline) {
  const Problem problem = Problem::read(scenario, point, deadline);
  return scenario.design(problem.space.parameters(problem.valid), deadline);
}

Sized size(const Scenario& scenario, const std::vector<Parameter>& point, Sides sides,
           const Deadline& deadline, const Deadline& last_deadline) {
  const double start = wall_seconds();
  const Problem problem = Problem::read(scenario, point, last_deadline);
  Trials solved(problem, Sides::exact_only,
                sides == Sides::both ? deadline.share(exact_share_of_time) : deadline);
  SearchResult by_solving;
  if (sides != Sides::simulated_only) {
    by_solving = search_exactly(solved);
    const bool lacks_values =
        by_solving.undecided != nullptr || (!by_solving.finished && solved.best() == nullptr);
    if (sides == Sides::exact_only || !lacks_values) return conclude(solved, by_solving, start);
  }
  Trials simulated(problem, sides, deadline);
  const SearchResult outcome = search_by_simulation(simulated);
  const bool solving_did_better =
      solved.best() != nullptr &&
      (simulated.best() == nullptr ||
       problem.goal.compare_costs(solved.best()->estimated.cost.low,
                                  simulated.best()->estimated.cost.low) < 0);
  if (!solving_did_better) return conclude(simulated, outcome, start);
  by_solving.finished = outcome.finished;
  return conclude(solved, by_solving, start);
}

}  // namespace relsim
