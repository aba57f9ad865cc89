#include "sim/study/evaluate.hpp"

#include <algorithm>

#include "sim/run/simulator.hpp"
#include "sim/study/compare.hpp"

namespace relsim {
namespace {

/// The simulation always gets the rest, however hard the model is to solve.
constexpr double solver_share_of_time = 0.5;

void solve(const Design& design, const Deadline& deadline, PointResult& point) {
  std::vector<Solution> solutions;
  try {
    solutions = design.model->solve(deadline);
  } catch (const OutOfTime& reason) {
    solutions.assign(point.measures.size(), {std::nullopt, reason.what(), {}, true});
  }
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    point.measures[i].solution = std::move(solutions[i]);
  }
}

void simulate(const Design& design, const Deadline& deadline, PointResult& point) {
  Simulator simulator(design.model->simulation(), design.settings);
  point.finished = simulator.advance(
      [&](std::size_t measure, const Estimate& estimate) {
        return is_precise(design.measures[measure].kind, estimate, design.settings.precision);
      },
      deadline);
  point.replications = simulator.replications();
  point.events = simulator.events();
  point.notes = simulator.notes();
  for (std::size_t i = 0; i < point.measures.size(); ++i) {
    MeasureResult& measure = point.measures[i];
    measure.estimate = simulator.estimate(i);
    if (!measure.estimate) measure.no_estimate = simulator.no_estimate(i);
  }
}

}  // namespace

PointResult evaluate(const Design& design, Sides sides, const Deadline& deadline) {
  const double start = wall_seconds();
  PointResult point{.parameters = design.scope->parameters, .seed = design.settings.seed};
  for (const MeasureRequest& request : design.measures) {
    point.measures.push_back({request.name, request.kind, request.at});
  }

  if (sides == Sides::simulated_only) {
    for (MeasureResult& measure : point.measures) measure.solution.no_exact = "not asked for";
  } else {
    solve(design, sides == Sides::both ? deadline.share(solver_share_of_time) : deadline, point);
  }
  if (sides == Sides::exact_only) {
    point.finished = std::none_of(point.measures.begin(), point.measures.end(),
                                  [](const auto& each) { return each.solution.out_of_time; });
  } else {
    simulate(design, deadline, point);
  }

  for (std::size_t i = 0; i < point.measures.size(); ++i) {
    MeasureResult& measure = point.measures[i];
    measure.verdict = verdict_of(measure);
    if (const auto& claim = design.measures[i].claim) measure.claim = judge_claim(*claim, measure);
  }
  point.seconds = wall_seconds() - start;
  return point;
}

}  // namespace relsim
