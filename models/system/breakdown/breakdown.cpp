#include "models/system/breakdown/breakdown.hpp"

#include <algorithm>

#include "models/system/breakdown/survey.hpp"

namespace relsim::system {
namespace {

bool is_of_the_first_failure(Measure::Kind kind) {
  using enum Measure::Kind;
  return family_of(kind) == Family::lifetime || kind == reliability || kind == density ||
         kind == hazard;
}

/// The first measure of time down, output or cost decides. Failing that, one of the first failure.
std::optional<Window> window_of(const Spec& spec, const QualitativeAnalysis& analysis,
                                double year) {
  const auto can_change = [](const Part& part) { return !part.survival; };
  if (spec.system && std::ranges::none_of(spec.parts, can_change)) return std::nullopt;
  const bool is_repaired = std::ranges::any_of(spec.parts, [](const Part& part) {
    const auto has_repair = [](const Mode& mode) { return mode.upkeep.repair.has_value(); };
    return part.repair || std::ranges::any_of(part.modes, has_repair);
  });
  const bool has_long_run =
      !spec.system ||
      (is_repaired && !analysis.nodes[*spec.system].ends_down && !analysis.ages_without_end);
  double mission = 0, until_failure = 0;
  for (const Measure& measure : spec.measures) {
    const Family family = family_of(measure.kind);
    if (family == Family::long_run && has_long_run && mission == 0)
      return Window{Window::Kind::long_run, year};
    if (family != Family::mission) continue;
    const bool ends_at_failure = is_of_the_first_failure(measure.kind) ||
                                 (!is_repaired && measure.kind == Measure::Kind::availability_at);
    double& length = ends_at_failure ? until_failure : mission;
    length = std::max(length, measure.argument);
  }
  if (mission > 0) return Window{Window::Kind::mission, mission};
  if (until_failure > 0) return Window{Window::Kind::first_failure, until_failure};
  if (has_long_run) return Window{Window::Kind::long_run, year};
  if (is_repaired || analysis.nodes[*spec.system].may_never_fail) return std::nullopt;
  return Window{Window::Kind::first_failure, never};
}

}  // namespace

void add_breakdown(Explanation& explanation, const Spec& spec, const QualitativeAnalysis& analysis,
                   const ExplainRequest& request, const Deadline& deadline) {
  using Depth = ExplainRequest::Depth;
  const std::optional<Window> window = window_of(spec, analysis, request.year);
  if (!window) return;
  if (!request.simulation) {
    if (spec.system)
      explanation.left_out.emplace_back("The causes and costs are simulated, by `relsim run`.");
    return;
  }
  Breakdown found{.is_long_run = window->is_long_run(),
                  .period = window->length == never ? 0 : window->length};
  BreakdownSurvey survey{
      spec,     analysis,     std::make_shared<const Layout>(spec, Layout::Records::all),
      *window,  request.year, *request.simulation,
      deadline, found,        explanation.left_out};
  try {
    rank_causes_and_costs(survey);
    const bool has_sums = window->kind != Window::Kind::first_failure;
    if (request.depth != Depth::top_causes && has_sums) rank_reward_losses(survey, request.effort);
    if (request.depth != Depth::top_causes && request.depth != Depth::full) {
      if (spec.system) record_timeline(survey);
      if (has_sums) find_totals(survey, request.effort);
    }
  } catch (const OutOfTime&) {
    explanation.left_out.emplace_back("The time ran out before all causes and totals were found.");
  } catch (const InputError& error) {
    // A reward that no measure asks for may be undefined, which must not spoil the rest.
    explanation.left_out.push_back(std::string("Not all totals were found: ") + error.what());
  }
  if (!found.rankings.empty() || !found.totals.empty() || !found.timeline.lanes.empty())
    explanation.breakdown = std::move(found);
}

}  // namespace relsim::system
