#include "models/system/explain/state_graphs.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "models/system/explain/drawings.hpp"
#include "models/system/solve/state_graph.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {
namespace {

/// This limit holds unless more are to be listed. Nobody reads so large a graph, so it is not worth
/// waiting for.
constexpr std::size_t max_states = 20'000;

GraphListing list_graph(const Context& context, NodeId subject, std::size_t limit,
                        std::size_t states_allowed) {
  const Spec& spec = context.spec;
  GraphListing listing{subject == spec.system ? "the system" : title_of(spec, subject)};
  listing.missing = obstacle_to([&] {
    const StateGraph graph = state_graph(spec, subject, states_allowed, context.deadline);
    listing.chain = graph.chain;
    Distribution shares;
    obstacle_to([&] { shares = long_run(graph.chain, graph.initial, context.deadline); });
    for (std::size_t index = 0; index < std::min(limit, graph.up.size()); ++index) {
      listing.listed.push_back({graph.descriptions[index], graph.up[index], graph.initial[index]});
      if (!shares.empty()) listing.listed.back().long_run = shares[index];
    }
  });
  return listing;
}

bool never_changes(const Spec& spec, const Module& module) {
  return std::all_of(module.nodes.begin(), module.nodes.end(),
                     [&](NodeId node) { return !spec.is_part(node) || spec.parts[node].survival; });
}

}  // namespace

void add_small_state_graph(Explanation& explanation, const Context& context, std::size_t limit) {
  // Parts that are sound by chance multiply the first states, which are listed before any is
  // counted.
  if (!context.spec.phases.empty() || std::ranges::any_of(context.spec.parts, [](const Part& part) {
        return part.survival.has_value();
      }))
    return;
  GraphListing whole = list_graph(context, *context.spec.system, limit, limit);
  if (whole.missing.empty() && whole.chain.transitions() > 0)
    explanation.graphs.push_back(std::move(whole));
}

void add_state_graphs(Explanation& explanation, const Context& context, std::size_t limit) {
  const NodeId system = *context.spec.system;
  const std::size_t states_allowed = std::max(limit, max_states);
  std::vector<Module> modules = split(context.spec, context.dependence, {.roots = {system}});
  std::erase_if(modules, [&](const Module& module) { return never_changes(context.spec, module); });
  if (modules.empty()) return;
  if (!context.spec.phases.empty()) {
    explanation.graphs.push_back(
        {.subject = "the system", .missing = "none is drawn through phases"});
    return;
  }

  const bool splits_cleanly =
      modules.size() > 1 && std::all_of(modules.begin(), modules.end(), [](const Module& module) {
        return module.has_plain_output();
      });
  GraphListing whole = list_graph(context, system, limit, splits_cleanly ? limit : states_allowed);
  if (whole.missing.empty() || modules.size() == 1) {
    explanation.graphs.push_back(std::move(whole));
    return;
  }
  const std::size_t count = modules.size();
  const std::size_t copies = std::erase_if(modules, [&](const Module& module) {
    const NodeId node = module.outputs.back().node;
    return context.spec.copies_of(node).front() != node;
  });
  explanation.notes.push_back(fmt::format(
      "The system falls into {} independent modules, each with a state graph of its own{}.{}",
      count, modules.size() > limit ? " (--limit lists more)" : "",
      copies > 0 ? " That of a copy is given once." : ""));
  modules.resize(std::min(limit, modules.size()));
  for (const Module& module : modules) {
    explanation.graphs.push_back(
        list_graph(context, module.outputs.back().node, limit, states_allowed));
  }
}

}  // namespace relsim::system::solver
