#include "models/system/monotonicity/independent_subsystems.hpp"

#include <set>

#include "models/system/parameter_roles.hpp"
#include "sim/base/disjoint_sets.hpp"

namespace relsim::system {
namespace {

/// The nodes reached from `start` by opening each block for which `opens` is true.
template <class Opens>
std::vector<NodeId> reached(const Spec& spec, NodeId start, const Opens& opens) {
  std::set<NodeId> seen{start};
  for (std::vector<NodeId> open{start}; !open.empty();) {
    const NodeId node = open.back();
    open.pop_back();
    if (spec.is_part(node) || !opens(spec.block(node))) continue;
    for (const NodeId member : spec.block(node).members) {
      if (seen.insert(member).second) open.push_back(member);
    }
  }
  return {seen.begin(), seen.end()};
}

bool is_plain_series(const Block& block) {
  return block.kind == Block::Kind::at_least && block.need == std::ssize(block.members) &&
         block.time_reserve == 0;
}

}  // namespace

std::vector<NodeId> nodes_under(const Spec& spec, NodeId node) {
  return reached(spec, node, [](const Block&) { return true; });
}

std::vector<NodeId> series_members(const Spec& spec, NodeId subject) {
  std::vector<NodeId> members = reached(spec, subject, is_plain_series);
  std::erase_if(members, [&](NodeId node) {
    return !spec.is_part(node) && is_plain_series(spec.block(node));
  });
  return members;
}

IndependentSubsystems::IndependentSubsystems(const Spec& spec, const std::vector<NodeId>& whole)
    : stocks_(spec.nodes()),
      crews_(stocks_ + spec.stocks.size()),
      shocks_(crews_ + spec.crews.size()) {
  DisjointSets sets(shocks_ + spec.shocks.size());
  for (const NodeId node : whole) sets.join_all(nodes_under(spec, node));
  for (NodeId node = 0; node < spec.nodes(); ++node) {
    const bool is_part = spec.is_part(node);
    const Switch& switch_over =
        is_part ? spec.parts[node].switch_over : spec.block(node).switch_over;
    if (switch_over.part) sets.join(node, *switch_over.part);
    if (is_part) {
      if (const auto stock = spec.parts[node].stock) sets.join(node, stocks_ + *stock);
      if (const auto crew = spec.parts[node].crew) sets.join(node, crews_ + *crew);
      for (const Mode& mode : spec.parts[node].modes) {
        if (mode.upkeep.stock) sets.join(node, stocks_ + *mode.upkeep.stock);
        if (mode.upkeep.crew) sets.join(node, crews_ + *mode.upkeep.crew);
      }
    } else if (const Block& block = spec.block(node); block.kind == Block::Kind::standby ||
                                                      block.stops_while_down ||
                                                      !block.load.empty()) {
      sets.join_all(nodes_under(spec, node));
    }
  }
  // A number that is written once changes all the copies.
  for (const Copies& copies : spec.copies) sets.join_all(copies.nodes);
  for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
    if (const auto from = spec.stocks[stock].from) sets.join(stocks_ + stock, stocks_ + *from);
  }
  for (std::size_t shock = 0; shock < spec.shocks.size(); ++shock) {
    for (const NodeId part : spec.shocks[shock].parts) sets.join(shocks_ + shock, part);
  }
  labels_ = sets.labels();
}

std::optional<std::size_t> IndependentSubsystems::of_input(const ParameterRole& input) const {
  switch (input.owner_kind_as<OwnerKind>()) {
    case OwnerKind::part:
      return labels_[input.owner];
    case OwnerKind::stock:
      return labels_[stocks_ + input.owner];
    case OwnerKind::crew:
      return labels_[crews_ + input.owner];
    case OwnerKind::shock:
      return labels_[shocks_ + input.owner];
    case OwnerKind::none:
      break;
  }
  return std::nullopt;
}

}  // namespace relsim::system
