#include <algorithm>
#include <cmath>
#include <set>

#include "models/system/solve/life_measures.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/sum_of_lives.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/non_markov/unit_life.hpp"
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

/// A life that ends as it begins with this chance.
Lives unless_it_fails_to_start(Lives lives, double chance) {
  if (chance == 0) return lives;
  const auto outlasts = [life = lives.time.outlasts, chance](double t) {
    const Probability lasts = life(t);
    return Probability{(1 - chance) * lasts.yes, chance + (1 - chance) * lasts.no};
  };
  return {.time = {outlasts, lives.time.kinks},
          .mean = (1 - chance) * lives.mean,
          .variance = (1 - chance) * (lives.variance + chance * lives.mean * lives.mean),
          .has_atoms = true,
          .count = lives.count};
}

/// The same for one unit in use of a part that is not simple.
std::optional<std::vector<Lives>> lives_in_turn(const Part& part, int kit_spares,
                                                const Deadline& deadline) {
  if (part.need > 1 || (part.stock && !part.modes.empty())) return std::nullopt;
  std::vector<Lives> lives;
  const auto add = [&](double age, int out, int count, double fails_to_start) {
    const std::optional<UnitLife> life = UnitLife::of(part, age, out);
    if (!life || count == 0) return count == 0;
    lives.push_back(unless_it_fails_to_start(life->as_lives(deadline), fails_to_start));
    lives.back().count = count;
    return true;
  };
  bool is_known = add(part.age, 0, 1, 0) && add(0, 0, kit_spares, 0);
  const int spares = part.count - 1;
  const int last_load = std::min(spares, std::max(1, static_cast<int>(part.load.size()) - 1));
  for (int out = 1; out <= last_load; ++out) {
    is_known = is_known &&
               add(part.age, out, out == last_load ? spares - out + 1 : 1, part.fails_to_start);
  }
  return is_known ? std::optional(lives) : std::nullopt;
}

/// The units of a part that is down go on failing, unless it had only one in use.
void add_unit_failures(Process& process, const Lives& lives, double success,
                       const Deadline& deadline) {
  std::optional<EventTimes> failures = EventTimes::of(*lives.law, lives.count, deadline);
  if (!failures || lives.law->cdf(0) > 0) return;
  if (failures->needs_mesh()) process.mesh_spread_of_failures = std::sqrt(lives.variance);
  process.units_out = [=](NodeId, const OutWeights& weights, const Query& query) mutable {
    if (query.time == forever) return 0.0;
    if (query.with_flows)
      throw NoExact("the failures of cold spares have a slope only in a Markov chain");
    double total = 0;
    double reached = weights.modes.front();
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
    return can_fail_by_itself(part) && part.idle_ageing == 0 &&
           context.dependence.feels_idleness(node) && !part.starts_down &&
           std::ranges::all_of(part.all_modes(),
                               [](const Mode& mode) { return mode.failure.chance_by(0) == 0; }) &&
           (part.fails_to_start == 0 ||
            (member.nodes.size() == 1 && part.count == 1 && !part.repair));
  });
}

std::optional<Lives> life_of_member(const std::shared_ptr<Context>& in_use, NodeId member) {
  if (in_use->spec.is_part(member)) {
    const Part& part = in_use->spec.parts[member];
    const bool is_one_life =
        is_simple(part) && part.count == 1 && !part.repair && !part.replace_at && !part.starts_down;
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
  const auto is_repaired = [](const Task& task) { return task.time != nullptr; };
  if ((part.count > part.need && part.idle_ageing != 0) ||
      (part.stock ? success < 1 : std::ranges::any_of(tasks_of(part, false), is_repaired))) {
    return std::nullopt;
  }
  const int kit_spares = part.stock ? context.spec.stocks[*part.stock].spares : 0;
  const auto lives = is_simple(part) ? times_between_failures(part, kit_spares)
                                     : lives_in_turn(part, kit_spares, context.deadline);
  if (!lives) return std::nullopt;
  Process process = sum_of_lives(*lives, success, context.deadline);
  if (is_simple(part) && part.need == 1 && lives->size() == 1) {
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
    const bool is_started = !lives.empty() && context.spec.is_part(member);
    lives.push_back(unless_it_fails_to_start(
        *life, is_started ? context.spec.parts[member].fails_to_start : 0));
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
      Feature::imperfect_switch, Feature::repair, Feature::stock, Feature::failure_modes,
      Feature::initial_age, Feature::failed_start}},
    cold_spares_process};

constexpr Method cold_members{
    {"a sum of members' lives",
     {Feature::redundancy, Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor,
      Feature::load_sharing, Feature::imperfect_switch, Feature::repair, Feature::starts_down,
      Feature::inspection, Feature::age_replacement, Feature::voting_block, Feature::standby_block,
      Feature::network_block, Feature::stock, Feature::failure_probability, Feature::failure_modes,
      Feature::initial_age, Feature::failed_start, Feature::switch_back}},
    cold_members_process};

}  // namespace relsim::system::solver
