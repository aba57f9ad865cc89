#include "models/system/solve/subject.hpp"

#include <algorithm>

namespace relsim::system::solver {
namespace {

/// Whether every unit that fails is sure to be out for some time, and some are repaired.
bool outage_has_length(const Context& context, NodeId node) {
  const Part& part = context.spec.parts[node];
  const auto& shocks = context.dependence.shocks_on(node);
  // It may not fail at the very moment of an inspection.
  const bool fails_between_dates =
      part.inspect_first != 0.0 && part.fails_to_start == 0 &&
      std::ranges::none_of(part.all_modes(),
                           [](const Mode& mode) { return mode.failure.has_atoms(); }) &&
      std::ranges::all_of(shocks, [&](std::size_t shock) {
        return context.spec.shocks[shock].every.atoms().empty();
      });
  bool is_repaired = false;
  for (const Task& task : context.dependence.tasks(node)) {
    if (task.time == nullptr || task.time == &part.replacement) continue;
    if (task.time->cdf(0) > 0 && !(task.is_inspected && fails_between_dates)) return false;
    is_repaired = true;
  }
  return is_repaired && !part.service && !part.defer;
}

void drop_repair(Part& part) {
  for (Mode& mode : part.modes) mode.upkeep = {};
  part.repair.reset();
  part.inspect_every.reset();
  part.inspect_first.reset();
  part.restores = 1;
  if (part.replace_at && part.replacement.cdf(0) > 0) return;
  part.crew.reset();
  part.stock.reset();
}

/// Whether any failure of a unit in use is an outage, and those of spares change nothing.
bool spares_come_too_late(const Context& context, NodeId node) {
  const Part& part = context.spec.parts[node];
  const Dependence& dependence = context.dependence;
  if (!is_simple(part) || !part.switch_over.delay || part.switch_over.delay->cdf(0) > 0 ||
      !part.failure.has_continuous_life() || part.replace_at || dependence.feels_idleness(node) ||
      !dependence.shocks_on(node).empty() || (part.repair && !outage_has_length(context, node))) {
    return false;
  }
  return part.idle_ageing == 0 ||
         (part.load.size() == 1 && !part.stock && !dependence.has_rivals(node));
}

/// Whether it is a member of a standby block that is in use until it fails.
bool serves_first(const Spec& spec, NodeId node) {
  if (spec.holders[node].size() != 1) return false;
  const NodeId holder = spec.holders[node].front();
  const Block& block = spec.block(holder);
  return block.kind == Block::Kind::standby && !block.exclusive && spec.holders[holder].empty() &&
         std::count(block.members.begin(), block.members.begin() + block.need, node) > 0;
}

/// The model without all that only happens after the subject's first failure.
std::shared_ptr<Context> until_first_failure(const std::shared_ptr<Context>& context,
                                             NodeId subject) {
  const Spec& spec = context->spec;
  const Opened series = open_up(spec, subject, Joint::series);
  std::vector<NodeId> vital = series.members;
  std::vector<NodeId> never_stop = series.blocks;
  never_stop.insert(never_stop.end(), vital.begin(), vital.end());
  std::erase_if(never_stop, [&](NodeId node) {
    return spec.is_part(node) || !spec.block(node).stops_while_down;
  });
  std::erase_if(vital, [&](NodeId node) {
    if (!spec.is_part(node)) return true;
    const Part& part = spec.parts[node];
    if (part.count > part.need) return !spares_come_too_late(*context, node);
    return part.load.size() == 1 && !outage_has_length(*context, node);
  });
  const bool never_stops = spec.stops_while_down && subject == spec.system;
  const bool is_never_idle = serves_first(spec, subject);
  if (vital.empty() && never_stop.empty() && !never_stops && !is_never_idle) return context;
  return context->variant([&](Spec& simpler) {
    if (never_stops) simpler.stops_while_down = false;
    for (const NodeId block : never_stop)
      simpler.blocks[block - spec.parts.size()].stops_while_down = false;
    if (is_never_idle) simpler.holders[subject].clear();
    for (const NodeId node : vital) {
      Part& part = simpler.parts[node];
      part.count = part.need;
      part.load.resize(1);
      if (outage_has_length(*context, node)) drop_repair(part);
    }
  });
}

/// A spell without a break is a product over members in series (or in parallel, if it is down).
/// Within such a member, all that can recover must be followed jointly.
Focus focus_on(const Context& context, NodeId subject, View view, bool as_one_module) {
  Focus focus{.roots = {subject}, .tagged = subject};
  if (as_one_module) focus.whole = {subject};
  if (view == View::running || view == View::long_run) return focus;

  const Opened opened =
      open_up(context.spec, subject, view == View::staying_down ? Joint::parallel : Joint::series);
  std::copy_if(opened.members.begin(), opened.members.end(), std::back_inserter(focus.whole),
               [&](NodeId member) { return context.dependence.recovers(member); });
  focus.decisive = opened.members;
  focus.decisive.insert(focus.decisive.end(), opened.blocks.begin(), opened.blocks.end());
  return focus;
}

}  // namespace

Subject::Subject(const std::shared_ptr<Context>& context, NodeId node, View view,
                 bool as_one_module)
    : context_(view == View::first_failure ? until_first_failure(context, node) : context),
      node_(node),
      view_(view),
      assembly_(*context_, focus_on(*context_, node, view, as_one_module), view) {
  assembly_.watch({assembly_.is_up(node)});
}

InstantValue Subject::read(const Query& query) {
  const BddProbability& odds = assembly_.look(query);
  return {odds.probability(0), query.with_flows ? odds.rate_of_falling(0) : 0};
}

}  // namespace relsim::system::solver
