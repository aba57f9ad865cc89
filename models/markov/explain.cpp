#include "models/markov/explain.hpp"

#include <algorithm>

#include "sim/exact/long_run.hpp"

namespace relsim::markov {

Explanation explain(const Spec& spec, const ExplainRequest& request, const Deadline& deadline) {
  Explanation explanation{
      .notes = {"A Markov graph has no parts, and so no paths, cuts or importance."}};
  Distribution shares;
  const bool is_full = request.depth == ExplainRequest::Depth::full;
  if (!is_full && spec.states.size() > request.limit) return explanation;
  const std::string why_not = obstacle_to([&] {
    if (is_full) shares = long_run(spec.chain, spec.initial, deadline);
  });
  if (!why_not.empty()) explanation.notes.push_back("The long run is not solved: " + why_not + ".");

  GraphListing& graph = explanation.graphs.emplace_back(GraphListing{"the system", spec.chain});
  for (std::size_t index = 0; index < std::min(spec.states.size(), request.limit); ++index) {
    GraphListing::State& state = graph.listed.emplace_back(GraphListing::State{spec.states[index]});
    state.initial = spec.initial[index];
    if (spec.has_up_states) state.up = !spec.down[index];
    if (!shares.empty()) state.long_run = shares[index];
  }
  return explanation;
}

}  // namespace relsim::markov
