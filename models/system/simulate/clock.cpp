#include "models/system/simulate/clock.hpp"

#include <fmt/format.h>

namespace relsim::system {

void Clock::record_slot(Index slot, std::string_view event, std::string_view detail) const {
  trace(slot_name(slot), event, detail);
}

std::string Clock::node_name(NodeId node) const {
  const Spec& spec = layout->spec;
  if (!spec.name_of(node).empty()) return spec.name_of(node);
  if (node == spec.system) return "system";
  const std::vector<NodeId>& members = spec.block(node).members;
  return fmt::format("({}{})", node_name(members.front()), members.size() > 1 ? " ..." : "");
}

std::string Clock::slot_name(Index slot) const {
  const Spec& spec = layout->spec;
  const Index node = layout->node_of_slot[slot];
  if (!spec.is_part(node)) {
    return node_name(layout->occupant_of(slot));
  }
  if (spec.parts[node].count == 1) return spec.parts[node].name;
  return fmt::format("{}#{}", spec.parts[node].name, slot - layout->parts[node].first_unit + 1);
}

}  // namespace relsim::system
