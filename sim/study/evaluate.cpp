#include "sim/study/evaluate.hpp"

#include <algorithm>

#include "sim/study/compare.hpp"
#include "sim/study/derived/point_estimation.hpp"
#include "sim/study/origin.hpp"
#include "sim/study/uncertain/nested_estimation.hpp"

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

std::unique_ptr<Estimation> start_simulation(const Design& design) {
  if (design.uncertainty) return std::make_unique<NestedEstimation>(design);
  return std::make_unique<PointEstimation>(design, job_context_of(design));
}

Evaluation::Evaluation(Design design, Sides sides)
    : design_(std::move(design)),
      sides_(sides),
      point_{.parameters = design_.scope->parameters,
             .seed = design_.settings.seed,
             .notes = design_.notes()} {
  std::erase_if(point_.parameters,
                [&](const Parameter& each) { return design_.scope->is_uncertain(each.name); });
  if (design_.uncertainty) point_.uncertain = design_.uncertainty->summaries();
  const Solution unsolved =
      sides == Sides::simulated_only ? Solution{std::nullopt, "not asked for"} : out_of_time();
  for (const MeasureRequest& request : design_.measures) {
    point_.measures.push_back({.name = request.name,
                               .kind = request.kind,
                               .at = request.at,
                               .solution = unsolved,
                               .formula = request.derivation ? request.derivation->text : ""});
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
  if (!design_.uncertainty || !solved_spreads_.empty()) return;
  solved_spreads_ =
      spreads_of(design_, sides_ == Sides::both ? deadline.share(solver_share_of_time) : deadline);
  for (std::size_t i = 0; i < solved_spreads_.size(); ++i)
    point_.measures[i].spread = solved_spreads_[i];
}

void Evaluation::simulate(const Deadline& deadline) {
  if (!simulator_) simulator_ = start_simulation(design_);
  simulator_->show_precision([this](std::size_t measure, const Estimate& estimate) {
    const double half_width = estimate.half_width();
    return half_width > 0 ? half_width / scale_of(design_.measures[measure].kind, estimate) : 0;
  });
  point_.finished =
      simulator_->advance([this](std::size_t measure,
                                 const Estimate& estimate) { return is_enough(measure, estimate); },
                          deadline);
  take_estimates();
}

bool Evaluation::is_enough(std::size_t measure, const Estimate& estimate) const {
  const double asked = design_.settings.precision;
  const MeasureKind kind = design_.measures[measure].kind;
  if (is_precise(kind, estimate,
                 estimate.method == "plain" ? asked : std::min(asked, coarsest_weighted)))
    return true;
  // A mean of 0 has no share to reach, so it is held against the scatter of the draws.
  if (kind == MeasureKind::probability || !estimate.doubt.empty() || estimate.low > 0 ||
      estimate.high < 0)
    return false;
  const std::optional<Spread> spread = simulator_->spread(measure);
  return spread && spread->p05 < 0 && spread->p95 > 0 &&
         estimate.half_width() <= asked * (spread->p95 - spread->p05) / 4;
}

void Evaluation::take_estimates() {
  point_.replications = simulator_->replications();
  point_.events = simulator_->events();
  point_.effort = simulator_->effort();
  point_.notes = design_.notes();
  for (std::string& note : simulator_->notes()) point_.notes.push_back(std::move(note));
  for (std::size_t i = 0; i < point_.measures.size(); ++i) {
    MeasureResult& measure = point_.measures[i];
    measure.estimate = simulator_->estimate(i);
    measure.no_estimate = measure.estimate ? "" : simulator_->no_estimate(i);
    if (solved_spreads_.empty() || !solved_spreads_[i]) measure.spread = simulator_->spread(i);
  }
}

}  // namespace relsim
