#include "models/system/explain/explain.hpp"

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
  std::vector<std::string> notes;
  if (has_groups)
    notes.emplace_back(
        "A part of several units counts as one, up while `need` of them are in use.");
  if (has_switches) {
    notes.emplace_back(
        "Paths, cuts and structural weights take a standby block's switch for perfect.");
  }
  if (has_reserves) notes.emplace_back("Paths, cuts and importance leave time reserves out.");
  return notes;
}

Explanation illustrate(const Spec& spec, const ExplainRequest& request, const Deadline& deadline) {
  constexpr std::size_t max_weighed = 200;
  Explanation explanation{.structure = Structure{.drawings = draw_block_diagram(spec)}};
  if (request.depth == ExplainRequest::Depth::as_written || spec.parts.size() > max_weighed)
    return explanation;
  const Context context(spec, deadline);
  add_small_state_graph(explanation, context, request.limit);
  if (spec.parts.size() > 1) explanation.importance = weigh_parts(context, usual_moment(context));
  return explanation;
}

}  // namespace

Explanation explain(const Spec& spec, const ExplainRequest& request, const Deadline& deadline) {
  if (!spec.system) return {.notes = {"There are only stocks, and so no structure to explain."}};
  if (request.depth != ExplainRequest::Depth::full) return illustrate(spec, request, deadline);
  const Context context(spec, deadline);
  Explanation explanation{.structure = find_paths_and_cuts(spec, request.limit, deadline),
                          .notes = caveats(context)};
  explanation.structure->drawings = draw_structure(spec);
  add_state_graphs(explanation, context, request.limit);
  explanation.importance = weigh_parts(context, request.at ? *request.at : usual_moment(context));
  return explanation;
}

}  // namespace relsim::system
