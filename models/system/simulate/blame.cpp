#include "models/system/simulate/blame.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/system/simulate/readings.hpp"

namespace relsim::system {
namespace {

using Trigger = SystemSimulator::Trigger;
using Weights = std::map<NodeId, double, std::greater<>>;

NodeId first_copy(const Spec& spec, NodeId node) {
  return spec.is_copied(node) ? spec.copies[*spec.copy_group[node]].nodes.front() : node;
}

std::vector<NodeId> members_to_blame(const Block& block, const SystemSimulator& simulator) {
  if (block.kind == Block::Kind::phased) return {block.members[simulator.structure().phase()]};
  std::vector<NodeId> down;
  for (const NodeId member : block.members) {
    if (!simulator.is_up(member)) down.push_back(member);
  }
  return down;
}

/// Passes the weights of nodes down to the members that are down. `take` gets each node, and
/// returns whether it keeps the weight there.
template <class Take>
void pass_down(const Spec& spec, const SystemSimulator& simulator, Weights weights,
               const Take& take) {
  while (!weights.empty()) {
    const auto [node, weight] = *weights.begin();
    weights.erase(weights.begin());
    if (take(node, weight) || spec.is_part(node)) continue;
    const std::vector<NodeId> members = members_to_blame(spec.block(node), simulator);
    for (const NodeId member : members)
      weights[member] += weight / static_cast<double>(members.size());
  }
}

/// Whether a node is down although enough of its units or members are sound and free.
bool awaits_switch_over(NodeId node, const Layout& layout, const SystemSimulator& simulator) {
  const Spec& spec = layout.spec;
  if (spec.is_part(node)) return simulator.sound_units(node) >= spec.parts[node].need;
  if (spec.block(node).kind != Block::Kind::standby) return false;
  const Layout::Group& group = layout.groups[node];
  const StandbyGroups& groups = simulator.standby_groups();
  Index free = 0;
  for (Index slot = group.first_slot; slot < group.first_slot + group.slots; ++slot)
    free += groups.is_out(slot) || groups.is_elsewhere(slot) ? 0 : 1;
  return free >= group.need || simulator.structure().members_down(node) == 0;
}

/// Adds the weight to the copies of a reward's input, by how much each of them lacks.
void weigh_copies(const Spec& spec, const SystemSimulator& simulator, NodeId input, double each,
                  Weights& weights) {
  for (const NodeId node : spec.copies_of(input)) {
    const int lacks = spec.is_part(node) ? spec.parts[node].count - simulator.sound_units(node)
                                         : static_cast<int>(!simulator.is_up(node));
    if (lacks > 0) weights[node] += each * lacks;
  }
}

}  // namespace

OutageBlame::OutageBlame(const Layout& layout, SystemSimulator& simulator)
    : spec_(&layout.spec),
      parts_(std::make_shared<const std::vector<NodeId>>(spec_->parts_in(*spec_->system))) {
  simulator.watch(*spec_->system);
  for (NodeId node = spec_->parts.size(); node < spec_->nodes(); ++node) {
    if (spec_->block(node).time_reserve > 0) reserves_.push_back({node});
  }
  if (!reserves_.empty()) simulator.watch_everything();
}

void OutageBlame::start(const SystemSimulator& simulator) {
  for (Reserve& reserve : reserves_) reserve.is_running = false;
  is_down_ = false;
  first_.clear();
  totals_.clear();
  pass(0, simulator);
}

OutageBlame::Causes OutageBlame::causes_now(const SystemSimulator& simulator) const {
  // Only the triggers of the first rank count. A part that is back already ranks behind a phase.
  const auto rank = [&](const Trigger& trigger) {
    constexpr int last = static_cast<int>(Trigger::Kind::failed_start) + 1;
    if (trigger.kind != Trigger::Kind::part) return static_cast<int>(trigger.kind);
    if (!std::ranges::binary_search(*parts_, trigger.subject)) return last + 1;
    const bool is_back =
        simulator.sound_units(trigger.subject) == spec_->parts[trigger.subject].count;
    return is_back ? last : static_cast<int>(trigger.kind);
  };
  const std::span<const Trigger> triggers = simulator.triggers();
  if (triggers.empty()) return present_;
  const Trigger first = *std::ranges::min_element(triggers, {}, rank);
  if (first.kind == Trigger::Kind::reserve)
    return std::ranges::find(reserves_, first.subject, &Reserve::block)->causes;
  std::set<Index> subjects;
  for (const Trigger& trigger : triggers) {
    if (rank(trigger) == rank(first)) subjects.insert(trigger.subject);
  }
  Causes causes;
  for (const Index subject : subjects) {
    causes.push_back(first.kind == Trigger::Kind::shock ? Cause{Measure::Owner::shock, subject}
                     : first.kind == Trigger::Kind::phase
                         ? Cause{Measure::Owner::phase, subject}
                         : Cause{Measure::Owner::part, first_copy(*spec_, subject)});
  }
  return causes;
}

void OutageBlame::pass(double length, const SystemSimulator& simulator) {
  for (std::size_t i = 0; i < present_.size() && is_down_; ++i)
    totals_[present_[i]] += length / static_cast<double>(present_.size());
  for (Reserve& reserve : reserves_) {
    const bool is_running = !simulator.works(reserve.block);
    if (!std::exchange(reserve.is_running, is_running) && is_running)
      reserve.causes = causes_now(simulator);
  }
  const bool is_down = !simulator.is_up(*spec_->system);
  if (!std::exchange(is_down_, is_down) && is_down) present_ = causes_now(simulator);
  if (is_down && first_.empty()) first_ = present_;
}

double OutageBlame::time_of(Measure::Owner owner, std::size_t subject) const {
  const auto found = totals_.find({owner, subject});
  return found != totals_.end() ? found->second : 0;
}

double OutageBlame::share_of_first(Measure::Owner owner, std::size_t subject) const {
  if (first_.empty()) return 0;
  return static_cast<double>(std::ranges::count(first_, Cause{owner, subject})) /
         static_cast<double>(first_.size());
}

Delay delay_of(Index unit, const Layout& layout, const SystemSimulator& simulator) {
  using enum SystemSimulator::Status;
  switch (simulator.status(unit)) {
    case lost:
      return Delay::no_repair;
    case awaits_inspection:
      return Delay::detection;
    case awaits_spare:
      return Delay::spare;
    default:
      if (simulator.status(unit) == awaits_crew || simulator.crew_travels_to(unit))
        return Delay::crew;
      return layout.jobs[simulator.job_of(unit)].kind == Job::Kind::repair ? Delay::repair
                                                                           : Delay::planned_work;
  }
}

void share_out_delay(const Layout& layout, const SystemSimulator& simulator,
                     std::span<double, delay_kinds> shares) {
  const Spec& spec = layout.spec;
  std::ranges::fill(shares, 0);
  if (simulator.is_up(*spec.system)) return;
  pass_down(spec, simulator, {{*spec.system, 1}}, [&](NodeId node, double weight) {
    if (awaits_switch_over(node, layout, simulator)) {
      shares[static_cast<std::size_t>(Delay::switch_over)] += weight;
      return true;
    }
    if (!spec.is_part(node)) return false;
    const Layout::PartRules& part = layout.parts[node];
    for (Index unit = part.first_unit; unit < part.first_unit + static_cast<Index>(part.count);
         ++unit) {
      if (simulator.status(unit) == SystemSimulator::Status::sound) continue;
      shares[static_cast<std::size_t>(delay_of(unit, layout, simulator))] +=
          weight / (part.count - simulator.sound_units(node));
    }
    return true;
  });
}

// Each input bears the loss in proportion to what mending it alone would gain. Where no one input
// would gain anything, they bear it equally.
void share_out_loss(const Layout& layout, const SystemSimulator& simulator, std::size_t reward,
                    std::span<const std::size_t> inputs, std::vector<double>& values,
                    std::map<NodeId, double>& losses) {
  const Spec& spec = layout.spec;
  const Expression& expression = spec.rewards[reward].level;
  struct Shortfall {
    std::size_t input;
    double sound, lack, gain = 0;
  };
  std::vector<Shortfall> shortfalls;
  for (const std::size_t input : inputs) {
    if (input > spec.nodes()) continue;
    const auto copies =
        spec.is_copied(input) ? spec.copies[*spec.copy_group[input]].nodes.size() : 1;
    const double sound =
        static_cast<double>(copies) * (spec.is_part(input) ? spec.parts[input].count : 1);
    if (values[input] < sound) shortfalls.push_back({input, sound, sound - values[input]});
  }
  losses.clear();
  if (shortfalls.empty()) return;
  const double level = reward_level(spec, reward, values);
  double gains = 0;
  for (Shortfall& each : shortfalls) {
    values[each.input] = each.sound;
    const double gain = std::abs(expression.evaluate(values) - level);
    gains += each.gain = std::isfinite(gain) ? gain : 0;
    values[each.input] = each.sound - each.lack;
  }
  for (const Shortfall& each : shortfalls) values[each.input] = each.sound;
  const double loss = expression.evaluate(values) - level;
  Weights weights;
  for (const Shortfall& each : shortfalls) {
    const double share = gains > 0 ? each.gain / gains : 1 / static_cast<double>(shortfalls.size());
    const NodeId node = each.input == spec.nodes() ? *spec.system : each.input;
    if (std::isfinite(loss)) weigh_copies(spec, simulator, node, loss * share / each.lack, weights);
  }
  pass_down(spec, simulator, std::move(weights), [&](NodeId node, double weight) {
    if (spec.is_part(node)) losses[first_copy(spec, node)] += weight;
    return false;
  });
}

}  // namespace relsim::system
