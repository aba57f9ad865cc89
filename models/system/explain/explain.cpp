#include "models/system/explain/explain.hpp"

#include <fmt/core.h>

#include "models/system/breakdown/breakdown.hpp"
#include "models/system/explain/drawings.hpp"
#include "models/system/explain/importance.hpp"
#include "models/system/explain/paths_and_cuts.hpp"
#include "models/system/explain/state_graphs.hpp"

namespace relsim::system {
namespace {

using solver::Context;

/// What the logic of paths and cuts does not show about this system.
std::vector<std::string> caveats(const Context& context) {
  const Spec& spec = context.spec;
  bool has_groups = false;
  bool has_switches = false;
  bool has_reserves = false;
  for (NodeId node = 0; node < spec.nodes(); ++node) {
    if (spec.is_part(node)) {
      has_groups |= spec.parts[node].count > 1;
    } else {
      has_switches |= context.dependence.imperfect_switch(node) != nullptr;
      has_reserves |= spec.block(node).time_reserve > 0;
    }
  }
  const Features features = features_of(spec);
  const auto uses = [&](Feature feature) { return features.with({feature}) == features; };
  std::vector<std::string> notes;
  if (has_groups)
    notes.emplace_back(
        "A part of several units counts as one, up while `need` of them are in use.");
  if (has_switches) {
    notes.emplace_back(
        "Paths, cuts and structural weights take a standby block's switch for perfect.");
  }
  if (has_reserves) notes.emplace_back("Paths, cuts and importance leave time reserves out.");
  if (uses(Feature::failure_modes))
    notes.emplace_back("A part counts as one, whichever of its modes fails it.");
  if (uses(Feature::failed_start))
    notes.emplace_back("A spare that fails to start counts as a part that is down.");
  if (uses(Feature::exclusive_spares)) {
    notes.emplace_back(
        "Paths, cuts and structural weights let a spare serve its exclusive blocks all at once, so "
        "they miss the cuts in which it is taken by another.");
  }
  if (!spec.shocks.empty() || uses(Feature::common_cause))
    notes.emplace_back("One common cause may fail all the parts of a cut.");
  if (!spec.copies.empty()) {
    notes.emplace_back(
        "The importance of a copied part is that of one copy, but its share of failures is that of "
        "all.");
  }
  return notes;
}

void add_exact_illustrations(Explanation& explanation, const Spec& spec, std::size_t max_states,
                             const Deadline& deadline) {
  constexpr std::size_t max_weighed = 200;
  if (spec.parts.size() > max_weighed) {
    explanation.left_out.push_back(fmt::format(
        "The importance of more than {} parts is left to `relsim explain`.", max_weighed));
    return;
  }
  std::string obstacle = obstacle_to([&] {
    const Context context(spec, deadline);
    add_small_state_graph(explanation, context, max_states);
    if (spec.parts.size() > 1) explanation.importance = weigh_parts(context, usual_moment(context));
  });
  const std::optional<Importance>& importance = explanation.importance;
  if (importance && !importance->system_up) obstacle = importance->missing;
  if (obstacle.empty()) return;
  explanation.left_out.push_back(
      "The parts have no exact importance here: " +
      (deadline.passed() ? "it takes long, and `relsim explain` waits for it" : obstacle) + ".");
}

void add_exact_working(Explanation& explanation, const Spec& spec, const ExplainRequest& request,
                       const Deadline& deadline) {
  const Context context(spec, deadline);
  explanation.notes = caveats(context);
  PathsAndCuts sets;
  for (const auto& [phases, top] : systems_by_phase(spec)) {
    sets = find_paths_and_cuts(spec, top, request.limit, deadline);
    sets.structure.phase = phases;
    explanation.structures.push_back(std::move(sets.structure));
  }
  explanation.drawings = draw_structure(spec);
  add_state_graphs(explanation, context, request.limit);
  explanation.importance =
      weigh_parts(context, request.at ? *request.at : usual_moment(context), &sets);
}

}  // namespace

Explanation explain(const Spec& spec, const QualitativeAnalysis& analysis,
                    const ExplainRequest& request, const Deadline& deadline) {
  using Depth = ExplainRequest::Depth;
  Explanation explanation;
  if (!spec.system) {
    explanation.notes = {"There are only stocks, and so no structure to explain."};
  } else if (request.depth == Depth::full) {
    add_exact_working(explanation, spec, request, deadline);
  } else if (request.depth != Depth::top_causes) {
    add_block_diagrams(explanation, spec);
    if (request.solves())
      add_exact_illustrations(explanation, spec, request.limit,
                              deadline.share(request.solving_share));
  }
  add_breakdown(explanation, spec, analysis, request, deadline);
  const std::optional<Breakdown>& breakdown = explanation.breakdown;
  if (explanation.importance && breakdown && !breakdown->rankings.empty())
    solver::rank_by_simulation(*explanation.importance, breakdown->rankings.front());
  return explanation;
}

}  // namespace relsim::system
