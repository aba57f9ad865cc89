#include "models/system/simulate/rough/cut_set_approximation.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "models/system/simulate/rough/phase_shares.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::system {
namespace {

/// Counting takes members times the fatal number of steps. Past this, a Poisson law will do.
constexpr std::size_t max_counting_steps = 2000;

/// Collects the nodes beneath `node`, and returns whether any is reached twice.
bool descend(const Spec& spec, NodeId node, std::set<NodeId>& seen) {
  if (!seen.insert(node).second) return true;
  if (spec.is_part(node)) return false;
  bool repeats = false;
  for (const NodeId member : spec.block(node).members) repeats |= descend(spec, member, seen);
  return repeats;
}

}  // namespace

CutSetApproximation::CutSetApproximation(const Spec& spec, NodeId block)
    : spec_(&spec), node_(block), missing_(spec, block) {
  const Block& rules = spec.block(block);
  if (rules.kind == Block::Kind::phased) return;
  const bool is_network = rules.kind == Block::Kind::network;
  fatal_ = is_network ? 0 : rules.members.size() - static_cast<std::size_t>(rules.need) + 1;
  // Members that share a part are far from independent.
  if (std::set<NodeId> beneath; fatal_ != 1 && descend(spec, block, beneath)) {
    beneath_.assign(beneath.begin(), beneath.end());
  }
  if (fatal_ > 1 && beneath_.empty()) return;
  fatal_ = 0;
  for (const NodeId member : rules.members) {
    cuts_of_.push_back({member, {cuts_.size()}});
    cuts_.push_back({member});
  }
}

bool CutSetApproximation::find_cuts(const std::vector<double>& chances, const Deadline& deadline) {
  const Block& block = spec_->block(node_);
  if (beneath_.empty() && block.kind != Block::Kind::network) return true;
  const auto first_block = std::ranges::lower_bound(beneath_, spec_->parts.size());
  auto cuts = beneath_.empty() ? likely_cuts(*spec_, {node_}, block.members, chances, deadline)
                               : likely_cuts(*spec_, {first_block, beneath_.end()},
                                             {beneath_.begin(), first_block}, chances, deadline);
  if (!cuts) return false;
  cuts_ = std::move(*cuts);
  std::map<NodeId, std::vector<std::size_t>> cuts_of;
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    for (const NodeId atom : cuts_[cut]) cuts_of[atom].push_back(cut);
  }
  cuts_of_.assign(cuts_of.begin(), cuts_of.end());
  return true;
}

void CutSetApproximation::add_cut(Profile& sum, const Cut& cut, double sign, const TimeGrid& grid,
                                  const std::vector<const Profile*>* present,
                                  const std::vector<Profile>& usual) const {
  Profile all;
  all.down.fill(sign);
  for (const NodeId atom : cut) {
    const Profile& one = present != nullptr ? *(*present)[atom] : usual[atom];
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      all.rate[bin] = all.rate[bin] * one.down[bin] + all.down[bin] * one.rate[bin];
      all.down[bin] *= one.down[bin];
    }
  }
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    sum.down[bin] += all.down[bin];
    sum.rate[bin] += all.rate[bin];
  }
}

Profile CutSetApproximation::sum_of_cuts(const std::vector<Profile>& profiles,
                                         const TimeGrid& grid) const {
  Profile sum;
  for (const Cut& cut : cuts_) add_cut(sum, cut, 1, grid, nullptr, profiles);
  return sum;
}

bool CutSetApproximation::is_affected(const Inputs& inputs) const {
  const auto is_changed = [&](NodeId node) { return inputs.present[node] != &inputs.usual[node]; };
  const Block& block = spec_->block(node_);
  return block.kind == Block::Kind::phased || missing_.are_possible() ||
         std::ranges::any_of(block.members, is_changed) ||
         std::ranges::any_of(beneath_, is_changed) ||
         (block.switch_over.part && is_changed(*block.switch_over.part));
}

Profile CutSetApproximation::by_counting(const Inputs& inputs,
                                         const SystemSimulator* simulator) const {
  const std::vector<NodeId>& members = spec_->block(node_).members;
  const std::size_t bins = inputs.grid.size;
  if (members.size() * fatal_ > max_counting_steps) {
    Profile sum;
    double sure = 0;
    for (const NodeId member : members) {
      for (std::size_t bin = 0; bin < bins; ++bin) {
        sum.down[bin] += inputs.present[member]->down[bin];
        sum.rate[bin] += inputs.present[member]->rate[bin];
      }
      sure += inputs.present[member]->down[0] > 0.5 ? 1 : 0;
    }
    for (std::size_t bin = 0; bin < bins; ++bin) {
      const double known = std::min(sure, std::floor(sum.down[bin]));
      const double needed = static_cast<double>(fatal_) - known;
      sum.rate[bin] *= poisson_at_least(needed - 1, sum.down[bin] - known);
      sum.down[bin] = poisson_at_least(needed, sum.down[bin] - known);
    }
    return sum;
  }
  // By count: that at least so many of the members so far are down.
  thread_local std::vector<Profile> at_least;
  at_least.assign(fatal_ + 1, Profile{});
  at_least[0].down.fill(1);
  std::size_t counted = 0;
  Profile spare;
  for (std::size_t position = 0; position < members.size(); ++position) {
    const Profile& own_profile = *inputs.present[members[position]];
    if (missing_.are_possible()) {
      spare = own_profile;
      const Curve missing = missing_.chance(position, inputs.grid, inputs.usual, simulator);
      for (std::size_t bin = 0; bin < bins; ++bin)
        spare.down[bin] += missing[bin] * (1 - spare.down[bin]);
    }
    const Profile& one = missing_.are_possible() ? spare : own_profile;
    counted = std::min(counted + 1, fatal_);
    for (std::size_t count = counted; count > 0; --count) {
      Profile& own = at_least[count];
      const Profile& fewer = at_least[count - 1];
      for (std::size_t bin = 0; bin < bins; ++bin) {
        const double one_short = fewer.down[bin] - own.down[bin];
        own.rate[bin] +=
            (fewer.rate[bin] - own.rate[bin]) * one.down[bin] + one_short * one.rate[bin];
        own.down[bin] += one_short * one.down[bin];
      }
    }
  }
  return at_least.back();
}

Profile CutSetApproximation::by_phases(const Inputs& inputs,
                                       const SystemSimulator* simulator) const {
  const TimeGrid& grid = inputs.grid;
  const std::vector<NodeId>& members = spec_->block(node_).members;
  const PhaseForecast forecast(*spec_, grid, simulator);
  Profile profile;
  for (std::size_t phase = 0; phase < members.size(); ++phase) {
    const Profile& own = *inputs.present[members[phase]];
    const PhaseForecast::Entry& ahead = forecast.phases[phase];
    const bool is_new = members[phase] != members[(phase + members.size() - 1) % members.size()];
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      profile.down[bin] += ahead.chance[bin] * own.down[bin];
      profile.rate[bin] +=
          ahead.chance[bin] * own.rate[bin] + (is_new ? ahead.entries[bin] * own.down[bin] : 0);
    }
  }
  return profile;
}

void CutSetApproximation::add_switch_overs(Profile& profile, const Inputs& inputs,
                                           const SystemSimulator* simulator) const {
  const Block& block = spec_->block(node_);
  const Switch& rules = block.switch_over;
  const TimeGrid& grid = inputs.grid;
  const double reserve = inputs.reserves[block.members.front()];
  const Curve delay = rules.delay ? grid.time_beyond(*rules.delay, reserve) : Curve{};
  const double delayed = rules.delay ? rules.delay->survival(reserve) : 0;
  const bool is_vacant = simulator != nullptr && !simulator->works(node_);
  const double switching = is_vacant ? simulator->until_switched(node_) : 0;
  // Cuts know nothing of spares that do not come, so those count as a switch that fails.
  Curve missing{};
  for (std::size_t i = 0; i < block.members.size() && fatal_ == 0 && missing_.are_possible(); ++i) {
    const Curve own = missing_.chance(i, grid, inputs.usual, simulator);
    for (std::size_t bin = 0; bin < grid.size; ++bin)
      missing[bin] = std::max(missing[bin], own[bin]);
  }
  for (const NodeId member : block.members) {
    const Profile& one = *inputs.present[member];
    const bool has_left = simulator != nullptr && !simulator->is_up(member);
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      const double fails = 1 - rules.success + missing[bin] +
                           (rules.part ? inputs.present[*rules.part]->down[bin] : 0);
      if (has_left) {
        const double waits = is_vacant && switching == 0 ? one.down[bin] : 0;
        profile.down[bin] =
            std::max({profile.down[bin], waits, grid.covered(bin, reserve, switching)});
        continue;
      }
      profile.down[bin] += one.down[bin] * fails + one.rate[bin] * delay[bin];
      profile.rate[bin] += one.rate[bin] * (fails + delayed);
    }
  }
}

Profile CutSetApproximation::profile(const Inputs& inputs, const SystemSimulator* simulator) const {
  if (spec_->block(node_).kind == Block::Kind::phased) return by_phases(inputs, simulator);
  const TimeGrid& grid = inputs.grid;
  Profile profile = fatal_ > 0 ? by_counting(inputs, simulator) : inputs.usual_sum;
  const auto is_changed = [&](NodeId node) { return inputs.present[node] != &inputs.usual[node]; };
  for (const auto& [atom, cuts] : cuts_of_) {
    if (!is_changed(atom)) continue;
    for (const std::size_t index : cuts) {
      const Cut& cut = cuts_[index];
      if (*std::ranges::find_if(cut, is_changed) != atom) continue;
      add_cut(profile, cut, -1, grid, nullptr, inputs.usual);
      add_cut(profile, cut, 1, grid, &inputs.present, inputs.usual);
    }
  }
  const Block& block = spec_->block(node_);
  if (!block.switch_over.is_perfect() || (fatal_ == 0 && missing_.are_possible()))
    add_switch_overs(profile, inputs, simulator);
  const bool runs_on_reserve =
      simulator != nullptr && !simulator->works(node_) && simulator->is_up(node_);
  const double reserve = runs_on_reserve ? simulator->reserve_left(node_) : never;
  const double peak = *std::max_element(profile.down.begin(), profile.down.begin() + grid.size);
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    profile.down[bin] = std::clamp(profile.down[bin], 0.0, 1.0);
    profile.rate[bin] = std::max(profile.rate[bin], 0.0);
    if (grid.holds(bin, reserve)) profile.rate[bin] += std::min(peak, 1.0) / grid.width[bin];
  }
  return profile;
}

void CutSetApproximation::pass_on_share(const std::vector<double>& chances,
                                        const SystemSimulator& simulator,
                                        std::vector<double>& shares) const {
  const double share = shares[node_];
  const Block& block = spec_->block(node_);
  if (share == 0) return;
  if (block.kind == Block::Kind::phased) {
    for (const NodeId member : block.members)
      shares[member] += share / static_cast<double>(2 * block.members.size());
    shares[block.members[simulator.structure().phase()]] += share / 2;
  }
  if (block.switch_over.part) shares[*block.switch_over.part] += share / 4;
  const auto product = [&](const Cut& cut) {
    double chance = 1;
    for (const NodeId atom : cut) chance *= chances[atom];
    return chance;
  };
  double total = 0;
  for (const Cut& cut : cuts_) total += product(cut);
  for (std::size_t i = 0; i < cuts_.size() && total > 0; ++i) {
    const double part = share * product(cuts_[i]) / total / static_cast<double>(cuts_[i].size());
    for (const NodeId atom : cuts_[i]) shares[atom] += simulator.is_up(atom) ? part : 0;
  }
  if (fatal_ == 0) return;
  // Some members fail sooner than others, but with no more of them than must fail, all count alike.
  double up = 0;
  for (const NodeId member : block.members) {
    total += simulator.is_up(member) ? chances[member] : 0;
    up += simulator.is_up(member) ? 1 : 0;
  }
  for (const NodeId member : block.members) {
    if (simulator.is_up(member) && total > 0)
      shares[member] += share * (chances[member] / total + 1 / up) / 2;
  }
}

}  // namespace relsim::system
