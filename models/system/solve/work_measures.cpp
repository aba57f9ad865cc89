#include "models/system/solve/work_measures.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "models/system/solve/choose_process.hpp"
#include "models/system/solve/over_time.hpp"

namespace relsim::system::solver {
namespace {

/// The long-run mean number of repairs that the crew has under way in the module.
Exact repairs_in(Context& context, const Module& module, std::size_t crew) {
  std::vector<NodeId> users = module.nodes;
  std::erase_if(users, [&](NodeId node) {
    return !context.spec.is_part(node) || context.spec.parts[node].crew != crew;
  });
  const Process process = choose_process(context, module, View::long_run);
  if (process.repairs_under_way) {
    Exact repairs{0, process.traits.method};
    for (const NodeId user : users) repairs.value += process.repairs_under_way(user);
    return repairs;
  }
  const auto layout = context.layout(module, {.long_run_only = true});
  ModuleChain& chain = context.chain(layout);
  const auto under_way = [&](const StateEncoding& state) {
    int repairs = 0;
    for (const NodeId user : users) repairs += layout->repairs_under_way(state, user);
    return repairs;
  };
  return {chain.long_run_mean(under_way), chain.method()};
}

}  // namespace

Exact unit_failures(Context& context, NodeId part, double t) {
  const Module module = split(context.spec, context.dependence, {.roots = {part}}).front();
  Process process = choose_process(context, module, View::running);
  if (process.unit_failures) {
    if (process.mesh_spread_of_failures) process.traits.need_mesh(*process.mesh_spread_of_failures);
    return exact_number(process.traits, t, context.deadline, [&](const Mesh& mesh) {
      return process.unit_failures(part, {.time = t, .mesh = mesh});
    });
  }
  ModuleChain& chain = context.chain(context.layout(module, {}));
  const auto failures = [part](const StateEncoding&, const InstantEvents& events) {
    return static_cast<double>(
        std::count(events.failed_units.begin(), events.failed_units.end(), part));
  };
  return {chain.total_until(t, failures), chain.method()};
}

Exact utilization(Context& context, std::size_t crew) {
  const std::vector<Module> modules =
      split(context.spec, context.dependence, {.roots = context.dependence.crew_users(crew)});
  Exact share{0, fmt::format("sum over {} independent modules", modules.size())};
  for (const Module& module : modules) {
    const Exact repairs = repairs_in(context, module, crew);
    share.value += repairs.value / context.spec.crews[crew].size;
    if (modules.size() == 1) share.method = repairs.method;
  }
  return share;
}

}  // namespace relsim::system::solver
