#include "models/system/simulate/rare/peril.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace relsim::system {
namespace {

/// Collects the nodes beneath `node`, and returns whether any is reached twice.
bool descend(const Spec& spec, NodeId node, std::set<NodeId>& seen) {
  if (!seen.insert(node).second) return true;
  if (spec.is_part(node)) return false;
  bool repeats = false;
  for (const NodeId member : spec.block(node).members) repeats |= descend(spec, member, seen);
  return repeats;
}

const Law* slowest_repair(const Spec& spec, const std::set<NodeId>& nodes) {
  const Law* slowest = nullptr;
  for (const NodeId node : nodes) {
    if (!spec.is_part(node) || !spec.parts[node].repair) continue;
    const Law& repair = *spec.parts[node].repair;
    if (repair.mean() > (slowest != nullptr ? slowest->mean() : 0)) slowest = &repair;
  }
  return slowest;
}

/// That an outage which has used all but `left` of the reserve will outlast it.
double outlasts(const Law& repair, double reserve, double left) {
  const double surviving = repair.survival(reserve);
  return surviving > 0 ? surviving / repair.survival(reserve - left)
                       : std::exp(-left / repair.mean());
}

double product(const Cut& cut, const std::vector<double>& chances,
               std::optional<NodeId> without = {}) {
  double chance = 1;
  for (const NodeId atom : cut) chance *= atom == without ? 1 : chances[atom];
  return chance;
}

}  // namespace

std::vector<NodeId> support_of(const Spec& spec, NodeId node) {
  std::set<NodeId> seen;
  descend(spec, node, seen);
  for (const NodeId each : std::set(seen)) {
    const Switch& rules =
        spec.is_part(each) ? spec.parts[each].switch_over : spec.block(each).switch_over;
    if (rules.part) seen.insert(*rules.part);
  }
  return {seen.begin(), seen.end()};
}

std::optional<Peril> Peril::of(const Spec& spec, NodeId target, const Hazards& hazards,
                               const Machine& machine, const Deadline& deadline) {
  Peril peril(spec, target);
  for (const NodeId node : support_of(spec, target)) {
    if (spec.is_part(node)) {
      peril.parts_.push_back(node);
      peril.chances_[node] = hazards.part_chance(node, machine, 0, false);
      continue;
    }
    const Block& block = spec.block(node);
    const bool is_network = block.kind == Block::Kind::network;
    Formula formula{
        node, {}, is_network ? 0 : block.members.size() - static_cast<std::size_t>(block.need) + 1};
    std::set<NodeId> beneath;
    // Members that share a part are far from independent, so such a block is cut down to its parts.
    const bool tangled = descend(spec, node, beneath) && formula.fatal != 1;
    if (tangled || is_network) {
      const auto first_block = beneath.lower_bound(spec.parts.size());
      auto cuts = tangled ? likely_cuts(spec, {first_block, beneath.end()},
                                        {beneath.begin(), first_block}, peril.chances_, deadline)
                          : likely_cuts(spec, {node}, block.members, peril.chances_, deadline);
      if (!cuts) return std::nullopt;
      formula = {node, std::move(*cuts)};
    }
    if (block.time_reserve > 0) formula.repair = slowest_repair(spec, beneath);
    peril.evaluate(peril.formulas_.emplace_back(std::move(formula)), machine);
  }
  return peril;
}

/// That at least `fatal` members are down, were they independent.
double Peril::by_counting(const Formula& formula) {
  scratch_.assign(formula.fatal + 1, 0);
  scratch_[0] = 1;
  for (const NodeId member : spec_->block(formula.node).members) {
    const double chance = chances_[member];
    for (std::size_t down = formula.fatal; down > 0; --down) {
      const double stays = down == formula.fatal ? 1 : 1 - chance;
      scratch_[down] = scratch_[down] * stays + scratch_[down - 1] * chance;
    }
    scratch_[0] *= 1 - chance;
  }
  return scratch_.back();
}

double Peril::combine(const Formula& formula) {
  if (formula.fatal > 0) return by_counting(formula);
  double sum = 0;
  for (const Cut& cut : formula.cuts) sum += product(cut, chances_);
  return sum;
}

void Peril::evaluate(Formula& formula, const Machine& machine) {
  const Block& block = spec_->block(formula.node);
  double chance = combine(formula);
  if (!block.switch_over.is_perfect()) {
    double one_fails = 0;
    for (const NodeId member : block.members)
      one_fails += machine.is_up(member) ? chances_[member] : 0;
    const auto& part = block.switch_over.part;
    chance += one_fails * (switch_failure(block.switch_over) + (part ? chances_[*part] : 0));
  }
  if (formula.repair != nullptr) {
    const auto left = machine.running_reserve(formula.node);
    formula.reserve_factor =
        outlasts(*formula.repair, block.time_reserve, left.value_or(block.time_reserve));
    chance = (left ? 1 : std::min(1.0, chance)) * formula.reserve_factor;
  }
  chances_[formula.node] = machine.is_up(formula.node) ? std::min(1.0, chance) : 1;
}

double Peril::evaluate(const Hazards& hazards, const Machine& machine, double now) {
  for (const NodeId part : parts_) chances_[part] = hazards.part_chance(part, machine, now, false);
  for (const NodeId part : parts_) {
    const Part& rules = spec_->parts[part];
    if (!rules.switch_over.part) continue;
    const double one_fails = rules.need * hazards.unit_chance(part, now);
    chances_[part] = std::min(1.0, chances_[part] + one_fails * chances_[*rules.switch_over.part]);
  }
  for (Formula& formula : formulas_) evaluate(formula, machine);
  return chances_[target_];
}

const std::vector<double>& Peril::slopes() {
  slopes_.assign(chances_.size(), 0);
  slopes_[target_] = 1;
  for (auto formula = formulas_.rbegin(); formula != formulas_.rend(); ++formula) {
    const double slope = slopes_[formula->node] * formula->reserve_factor;
    for (const Cut& cut : formula->cuts) {
      for (const NodeId atom : cut) slopes_[atom] += slope * product(cut, chances_, atom);
    }
    if (formula->fatal == 0) continue;
    const Block& block = spec_->block(formula->node);
    for (const NodeId member : block.members) {
      const double chance = std::exchange(chances_[member], 1);
      const double with_it_down = formula->fatal == 1 ? 1 : by_counting(*formula);
      slopes_[member] += slope * (with_it_down + switch_failure(block.switch_over));
      chances_[member] = chance;
    }
  }
  return slopes_;
}

}  // namespace relsim::system
