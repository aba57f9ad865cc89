#include "sim/sizing/final_check.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "sim/sizing/estimate_ranges.hpp"

namespace relsim::sizing {
namespace {

void withdraw_proof(SizingResult& result, std::string note) {
  result.proof = Proof::none;
  result.notes.push_back(std::move(note));
}

/// Where there is an exact value, nothing rests on the estimate.
bool rests_on_a_doubt(const MeasureResult& measure) {
  return measure.estimate && !measure.estimate->doubt.empty() && !measure.solution.exact;
}

}  // namespace

FinalCheck::FinalCheck(const Problem& problem, const Trial& chosen, SizingResult result)
    : goal_(problem.goal), result_(std::move(result)) {
  for (const GoalMeasure& measure : problem.measures) measure_names_.push_back(measure.name.text());
  const Position& at = chosen.position;
  const std::vector<Range> bounds = problem.variables(at, at, chosen.measures);
  searched_ = {problem.variables(at, at, chosen.guesses), bounds, bounds};
}

SizingResult FinalCheck::operator()(std::span<const MeasureResult> measures) const {
  SizingResult result = result_;
  if (Variables variables = searched_; update(variables, measures)) compare(variables, result);
  // Any measure counts, since it may be one of the goal's by another name, or share its causes.
  const auto doubted = std::ranges::find_if(measures, rests_on_a_doubt);
  if (result.proof == Proof::statistical && doubted != measures.end()) {
    withdraw_proof(result,
                   fmt::format("No proof is claimed, since the final estimate of `{}` is in "
                               "doubt: {}.",
                               doubted->name, doubted->estimate->doubt));
  }
  return result;
}

bool FinalCheck::update(Variables& variables, std::span<const MeasureResult> measures) const {
  bool has_news = false;
  std::size_t variable = variables.points.size() - measure_names_.size();
  for (const std::string& name : measure_names_) {
    const std::size_t i = variable++;
    const auto found = std::ranges::find(measures, name, &MeasureResult::name);
    if (found == measures.end()) continue;
    // An exact value stands, even on the very limit, unless the simulation refutes it.
    const bool is_refuted = found->verdict == Verdict::differs;
    if (searched_.bounds[i].is_point() && !is_refuted) continue;
    EstimateRanges ranges;
    if (const auto& exact = found->solution.exact; exact && !is_refuted) {
      const Range value = Range::at(DoubleDouble::of(exact->value, exact->complement));
      ranges = {value, value, value};
    } else if (found->estimate) {
      ranges = EstimateRanges::of(*found->estimate);
    } else {
      continue;
    }
    variables.points[i] = ranges.point;
    variables.intervals[i] = rests_on_a_doubt(*found) ? ranges.bounds : ranges.interval;
    variables.bounds[i] = ranges.bounds;
    has_news = true;
  }
  return has_news;
}

std::string FinalCheck::broken_requirement(std::span<const Range> variables) const {
  for (std::size_t i = 0; i < goal_.requirements.size(); ++i) {
    if (goal_.requirements[i].evaluate(variables).back().high.head != 1) {
      return goal_.requirement_texts[i];
    }
  }
  return goal_.objective_text;
}

void FinalCheck::compare(const Variables& variables, SizingResult& result) const {
  const std::optional<bool> looks_feasible = goal_.judge(variables.points).feasible;
  if (result.feasible && goal_.judge(variables.bounds).feasible == false) {
    withdraw_proof(result,
                   fmt::format("The search chose this design, but its final estimate breaks "
                               "`{}` by more than chance allows.",
                               broken_requirement(variables.bounds)));
    result.chosen.feasible = result.feasible = false;
    result.runner_up.reset();
    result.curve.clear();
  } else if (result.feasible && looks_feasible == false) {
    withdraw_proof(result, fmt::format("No proof is claimed, since the final estimate breaks `{}`.",
                                       broken_requirement(variables.points)));
  } else if (!result.feasible && goal_.judge(variables.intervals).feasible == true) {
    withdraw_proof(result,
                   "The search did not show that this design meets the requirements, but its final "
                   "estimate does.");
    result.chosen.feasible = result.feasible = true;
  } else if (!result.feasible && looks_feasible == true && result.proof != Proof::none) {
    withdraw_proof(result, "No proof is claimed, since the final estimate meets the requirements.");
  }
}

}  // namespace relsim::sizing
