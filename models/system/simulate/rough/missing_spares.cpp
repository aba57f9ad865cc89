#include "models/system/simulate/rough/missing_spares.hpp"

#include <algorithm>

#include "models/system/simulate/rough/unit_rates.hpp"

namespace relsim::system {

MissingSpares::MissingSpares(const Spec& spec, NodeId block) : spec_(&spec), block_(block) {
  const Block& rules = spec.block(block);
  if (rules.kind != Block::Kind::standby) return;
  bool is_possible = rules.exclusive.has_value();
  for (std::size_t i = 0; i < rules.members.size(); ++i) {
    const NodeId member = rules.members[i];
    Spare& spare = spares_.emplace_back(
        Spare{std::ranges::binary_search(rules.starts_in_use, i), start_failure(spec, member)});
    is_possible |= spare.no_start > 0;
    for (const NodeId holder : rules.exclusive ? spec.holders[member] : std::vector<NodeId>()) {
      const Block& rival = spec.block(holder);
      if (holder == block || !rival.exclusive) continue;
      spare.may_be_kept |= !rival.switches_back || rival.members.front() == member;
      for (auto other = rival.members.begin(); *other != member; ++other) {
        const std::vector<NodeId> parts = spec.parts_in(*other);
        spare.rival_parts.insert(spare.rival_parts.end(), parts.begin(), parts.end());
      }
    }
  }
  if (!is_possible) spares_.clear();
}

Curve MissingSpares::chance(std::size_t position, const TimeGrid& grid,
                            const std::vector<Profile>& usual,
                            const SystemSimulator* simulator) const {
  constexpr double chance_of_being_kept = 0.5;
  const Spare& spare = spares_[position];
  Curve chances{};
  const Index slot = simulator != nullptr ? simulator->slot_of(block_, position) : no_index;
  if (simulator != nullptr ? simulator->standby_groups().is_in_use(slot) : spare.starts_in_use)
    return chances;
  const bool is_taken = simulator != nullptr && simulator->standby_groups().is_elsewhere(slot);
  double outage = 0;
  for (const NodeId part : spare.rival_parts)
    outage = std::max(outage, rough_outage(spec_->parts[part]));
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    double chance = spare.no_start + (spare.may_be_kept ? chance_of_being_kept : 0);
    for (const NodeId part : spare.rival_parts) chance += usual[part].down[bin];
    if (is_taken && outage > 0) chance += outage < never ? grid.lasting(bin, 0, outage) : 1;
    chances[bin] = std::min(chance, 1.0);
  }
  return chances;
}

}  // namespace relsim::system
