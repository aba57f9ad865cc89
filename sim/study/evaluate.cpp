#include "sim/study/evaluate.hpp"

#include <algorithm>

#include "sim/study/compare.hpp"
#include "sim/study/origin.hpp"

namespace relsim {
namespace {

/// The simulation always gets the rest, however hard the model is to solve.
constexpr double solver_share_of_time = 0.5;
/// A coarser run of a rare-event method has too few of its skewed weights to show their variance.
constexpr double coarsest_weighted = 0.08;

Solution out_of_time() { return {std::nullopt, OutOfTime().what(), {}, true}; }

JobContext job_context_of(const Design& design) {
  const std::shared_ptr<const Origin>& origin = design.origin;
  if (!origin) return {};
  JobContext job_context{origin->context, simulation_key(design)};
  job_context.job = [origin, recipe = Recipe::of(design), key = job_context.key](
                        std::size_t measure, const Memo::Findings& findings) {
    return to_bytes(
        Job{{origin->name, origin->file, origin->text}, recipe, key, measure, findings});
  };
  return job_context;
}

}  // namespace

std::unique_ptr<Simulator> start_simulation(const Design& design) {
  return std::make_unique<Simulator>(design.model->simulation(), design.settings,
                                     job_context_of(design));
}

Evaluation::Evaluation(Design design, Sides sides)
    : design_(std::move(design)),
      sides_(sides),
      point_{.parameters = design_.scope->parameters,
             .seed = design_.settings.seed,
             .notes = design_.model->notes()} {
  const Solution unsolved =
      sides == Sides::simulated_only ? Solution{std::nullopt, "not asked for"} : out_of_time();
  for (const MeasureRequest& request : design_.measures) {
    point_.measures.push_back(
        {.name = request.name, .kind = request.kind, .at = request.at, .solution = unsolved});
  }
}

bool Evaluation::advance(const Deadline& deadline) {
  const double start = wall_seconds();
  if (lacked_time_to_solve()) {
    solve(sides_ == Sides::both ? deadline.share(solver_share_of_time) : deadline);
  }
  if (sides_ == Sides::exact_only) {
    point_.finished = !lacked_time_to_solve();
  } else {
    simulate(deadline);
  }
  judge();
  point_.seconds += wall_seconds() - start;
  return point_.finished;
}

bool Evaluation::repeat(std::span<const Effort> effort, const Deadline& solving,
                        const Deadline& simulating) {
  const double start = wall_seconds();
  if (lacked_time_to_solve()) solve(solving);
  if (sides_ != Sides::exact_only) {
    simulator_ = start_simulation(design_);
    point_.finished = simulator_->repeat(effort, simulating);
    take_estimates();
  }
  judge();
  point_.seconds = wall_seconds() - start;
  return point_.finished;
}

void Evaluation::judge() {
  for (std::size_t i = 0; i < point_.measures.size(); ++i) {
    MeasureResult& measure = point_.measures[i];
    measure.verdict = verdict_of(measure);
    if (const auto& claim = design_.measures[i].claim) measure.claim = judge_claim(*claim, measure);
  }
}

bool Evaluation::lacked_time_to_solve() const {
  return std::ranges::any_of(point_.measures,
                             [](const MeasureResult& each) { return each.solution.out_of_time; });
}

void Evaluation::solve(const Deadline& deadline) {
  std::vector<Solution> solutions = solutions_of(design_, deadline);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    if (!solutions[i].out_of_time) point_.measures[i].solution = std::move(solutions[i]);
  }
}

void Evaluation::simulate(const Deadline& deadline) {
  if (!simulator_) simulator_ = start_simulation(design_);
  simulator_->show_precision([this](std::size_t measure, const Estimate& estimate) {
    const double half_width = estimate.half_width();
    return half_width > 0 ? half_width / scale_of(design_.measures[measure].kind, estimate) : 0;
  });
  point_.finished = simulator_->advance(
      [&](std::size_t measure, const Estimate& estimate) {
        const double asked = design_.settings.precision;
        return is_precise(design_.measures[measure].kind, estimate,
                          estimate.method == "plain" ? asked : std::min(asked, coarsest_weighted));
      },
      deadline);
  take_estimates();
}

void Evaluation::take_estimates() {
  point_.replications = simulator_->replications();
  point_.events = simulator_->events();
  point_.effort = simulator_->effort();
  point_.notes = design_.model->notes();
  for (std::string& note : simulator_->notes()) point_.notes.push_back(std::move(note));
  for (std::size_t i = 0; i < point_.measures.size(); ++i) {
    MeasureResult& measure = point_.measures[i];
    measure.estimate = simulator_->estimate(i);
    measure.no_estimate = measure.estimate ? "" : simulator_->no_estimate(i);
  }
}

}  // namespace relsim
