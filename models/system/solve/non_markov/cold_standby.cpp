#include <algorithm>
#include <cmath>
#include <set>

#include "models/system/solve/life_measures.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/sum_of_lives.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim::system::solver {
namespace {

/// Whether it has one output, which stays down once it is down.
bool only_wears_out(const Context& context, const Module& module) {
  return module.has_plain_output() && !context.dependence.recovers(module.outputs.front().node);
}

/// The times between the failures of a part's units, up to the one that leaves it down.
std::optional<std::vector<Lives>> times_between_failures(const Part& part, int kit_spares) {
  std::vector<Lives> lives;
  const int spares = part.count - part.need;
  const int last_load = std::min(spares, static_cast<int>(part.load.size()) - 1);
  for (int out = 0; out <= last_load; ++out) {
    const std::optional<Law> life = life_in_use(part, out);
    if (!life || (part.need > 1 && !life->exponential_rate())) return std::nullopt;
    const int count = 1 + (out == 0 ? kit_spares : 0) + (out == last_load ? spares - out : 0);
    lives.push_back(Lives::of(scaled(*life, 1.0 / part.need), count));
  }
  return lives;
}

/// The units of a part that is down go on failing, unless it had only one in use.
void add_unit_failures(Process& process, const Lives& lives, double success,
                       const Deadline& deadline) {
  std::optional<EventTimes> failures = EventTimes::of(*lives.law, lives.count, deadline);
  if (!failures || lives.law->cdf(0) > 0) return;
  if (failures->needs_mesh()) process.mesh_spread_of_failures = std::sqrt(lives.variance);
  process.unit_failures = [=](NodeId, const Query& query) mutable {
    double total = 0;
    double reached = 1;
    for (const Probability come : failures->come_by(end_of_instant(query.time), query.mesh)) {
      total += reached * come.yes;
      reached *= success;
    }
    return total;
  };
}

/// Whether nothing that `member` depends on changes before it is put to use.
bool waits_unchanged(const Context& context, const Module& member) {
  return std::all_of(member.nodes.begin(), member.nodes.end(), [&](NodeId node) {
    if (!context.spec.is_part(node)) return true;
    const Part& part = context.spec.parts[node];
    return part.failure.has_life() && part.idle_ageing == 0 &&
           context.dependence.feels_idleness(node) && !part.starts_down &&
           part.failure.chance_by(0) == 0;
  });
}

std::optional<Lives> life_of_member(const std::shared_ptr<Context>& in_use, NodeId member) {
  if (in_use->spec.is_part(member)) {
    const Part& part = in_use->spec.parts[member];
    const bool is_one_life =
        part.count == 1 && !part.repair && !part.replace_at && !part.starts_down;
    if (const auto life = life_in_use(part); life && is_one_life) return Lives::of(*life);
  }
  const auto subject = std::make_shared<Subject>(in_use, member, View::first_failure);
  const Traits& traits = subject->traits();
  if (traits.mesh_spread || !traits.beats.empty()) return std::nullopt;
  const auto outlasts = [subject](double t) { return subject->read({.time = t}).up; };
  return Lives{.time = {outlasts, traits.kinks},
               .mean = mean_life(*subject).value,
               .variance = std::pow(life_sd(*subject).value, 2),
               .has_atoms = traits.jumps || outlasts(0).no > 0};
}

std::optional<Process> cold_spares_process(Context& context, const Module& module, View /*view*/) {
  if (module.nodes.size() != 1 || module.stocks.size() > 1 || !only_wears_out(context, module)) {
    return std::nullopt;
  }
  const Part& part = context.spec.parts[module.nodes.front()];
  const Switch* switch_over = context.dependence.imperfect_switch(module.nodes.front());
  const double success = switch_over != nullptr ? switch_over->success : 1;
  if ((part.count > part.need && part.idle_ageing != 0) ||
      (part.stock ? success < 1 : part.repair.has_value())) {
    return std::nullopt;
  }
  const auto lives =
      times_between_failures(part, part.stock ? context.spec.stocks[*part.stock].spares : 0);
  if (!lives) return std::nullopt;
  Process process = sum_of_lives(*lives, success, context.deadline);
  if (part.need == 1 && lives->size() == 1) {
    add_unit_failures(process, lives->front(), success, context.deadline);
  }
  return process;
}

std::optional<Process> cold_members_process(Context& context, const Module& module, View /*view*/) {
  const NodeId node = module.nodes.back();
  if (!only_wears_out(context, module) || module.outputs.front().node != node ||
      !context.dependence.tracks_members(node)) {
    return std::nullopt;
  }
  const Block& block = context.spec.block(node);
  if (block.need != 1 || block.switch_over.part) return std::nullopt;
  const auto in_use = context.variant([&](Spec& spec) {
    for (const NodeId member : block.members) spec.holders[member].clear();
  });

  // The members must share nothing, and the module must hold nothing else.
  std::set<NodeId> seen{node};
  std::vector<Lives> lives;
  for (const NodeId member : block.members) {
    const Module own =
        split(in_use->spec, in_use->dependence, {.roots = {member}, .whole = {member}}).front();
    const auto is_new = [&](NodeId held) { return seen.insert(held).second; };
    if (!std::all_of(own.nodes.begin(), own.nodes.end(), is_new)) return std::nullopt;
    if (!lives.empty() && !waits_unchanged(context, own)) return std::nullopt;
    const std::optional<Lives> life = life_of_member(in_use, member);
    if (!life) return std::nullopt;
    lives.push_back(*life);
  }
  if (!std::equal(seen.begin(), seen.end(), module.nodes.begin(), module.nodes.end())) {
    return std::nullopt;
  }
  return sum_of_lives(lives, block.switch_over.success, context.deadline);
}

}  // namespace

constexpr Method cold_spares{
    {"a sum of lives",
     {Feature::redundancy, Feature::standby_ageing, Feature::load_factor, Feature::load_sharing,
      Feature::imperfect_switch, Feature::repair, Feature::stock}},
    cold_spares_process};

constexpr Method cold_members{
    {"a sum of members' lives",
     {Feature::redundancy, Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor,
      Feature::load_sharing, Feature::imperfect_switch, Feature::repair, Feature::starts_down,
      Feature::inspection, Feature::age_replacement, Feature::voting_block, Feature::standby_block,
      Feature::network_block, Feature::stock}},
    cold_members_process};

}  // namespace relsim::system::solver
