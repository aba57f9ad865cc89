#include "sim/study/sizing/sizing.hpp"

#include <algorithm>

#include "sim/study/sizing/summary.hpp"

namespace relsim {
namespace {

using sizing::Finding;
using sizing::Problem;
using sizing::Trial;
using sizing::Trials;

/// The simulation gets the rest, if it is needed.
constexpr double exact_share_of_time = 0.6;

Design design_to_measure(const Problem& problem, const sizing::Position& position,
                         SizingResult& result) {
  const Scenario& scenario = *problem.space.scenario;
  try {
    Design design = scenario.design(problem.space.parameters(position));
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

Sized conclude(const Trials& trials, const Finding& finding, double start) {
  const Problem& problem = trials.problem();
  // The time may run out before any design is measured.
  const Trial untested{.position = problem.valid,
                       .measures = problem.natural_ranges(),
                       .guesses = problem.natural_ranges()};
  const Trial* found = sizing::chosen_trial(trials);
  const Trial& chosen = found != nullptr ? *found : untested;
  if (trials.best() == nullptr && finding.finished && !chosen.no_value.empty()) {
    problem.measures.front().name.fail(
        chosen.no_value + (trials.simulates() ? "" : "; `relsim run` sizes by simulation"));
  }
  SizingResult result = summarize(trials, finding, chosen);
  result.seconds = wall_seconds() - start;
  Design design = design_to_measure(problem, chosen.position, result);
  return {std::move(design), std::move(result)};
}

}  // namespace

Design check_sizing(const Scenario& scenario, const std::vector<Parameter>& point) {
  const Problem problem = Problem::read(scenario, point);
  return scenario.design(problem.space.parameters(problem.valid));
}

Sized size(const Scenario& scenario, const std::vector<Parameter>& point, Sides sides,
           const Deadline& deadline) {
  const double start = wall_seconds();
  const Problem problem = Problem::read(scenario, point);
  if (sides != Sides::simulated_only) {
    Trials solved(problem, Sides::exact_only,
                  sides == Sides::both ? deadline.share(exact_share_of_time) : deadline);
    const Finding finding = search_exactly(solved);
    const bool lacks_values =
        finding.rival != nullptr || (!finding.finished && solved.best() == nullptr);
    if (sides == Sides::exact_only || !lacks_values) return conclude(solved, finding, start);
  }
  Trials simulated(problem, sides, deadline);
  return conclude(simulated, search_by_simulation(simulated), start);
}

}  // namespace relsim
