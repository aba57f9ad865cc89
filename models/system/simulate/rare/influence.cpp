#include "models/system/simulate/rare/influence.hpp"

#include <algorithm>

#include "models/system/simulate/rough/unit_rates.hpp"

namespace relsim::system {
namespace {

std::vector<Upkeep> upkeeps_of(const Part& part) {
  std::vector<Upkeep> upkeeps{part.upkeep()};
  for (const Mode& mode : part.modes) upkeeps.push_back(mode.upkeep);
  return upkeeps;
}

}  // namespace

Influence::Influence(const Spec& spec, const Goal& goal)
    : parts(spec.parts.size()), crews(spec.crews.size()), stocks(spec.stocks.size()) {
  const auto add_stock = [&](std::optional<std::size_t> stock) {
    for (; stock; stock = spec.stocks[*stock].from) stocks[*stock] = true;
  };
  if (goal.is_stock) add_stock(goal.subject);
  std::vector<NodeId> nodes =
      goal.is_stock ? std::vector<NodeId>() : support_of(spec, goal.subject);
  for (const NodeId node : std::vector(nodes)) {
    // Another exclusive block can take a spare away.
    for (const NodeId holder : spec.holders[node]) {
      if (!spec.block(holder).exclusive) continue;
      const std::vector<NodeId> rivals = spec.parts_in(holder);
      nodes.insert(nodes.end(), rivals.begin(), rivals.end());
    }
  }
  for (const NodeId node : nodes) {
    if (!spec.is_part(node)) continue;
    parts[node] = true;
    for (const Upkeep& upkeep : upkeeps_of(spec.parts[node])) {
      if (upkeep.crew) crews[*upkeep.crew] = true;
      add_stock(upkeep.stock);
    }
  }
  for (NodeId id = spec.parts.size(); id < spec.nodes(); ++id) {
    if (spec.block(id).load.empty()) continue;
    const std::vector<NodeId> sharing = spec.parts_in(id);
    if (std::ranges::none_of(sharing, [&](NodeId part) { return parts[part]; })) continue;
    for (const NodeId part : sharing) parts[part] = true;
  }
  for (NodeId id = 0; id < parts.size(); ++id) {
    for (const Upkeep& upkeep : upkeeps_of(spec.parts[id]))
      parts[id] =
          parts[id] || draws_on_them(spec, upkeep.stock) || (upkeep.crew && crews[*upkeep.crew]);
  }
}

bool Influence::draws_on_them(const Spec& spec, std::optional<std::size_t> stock) const {
  while (stock && !stocks[*stock]) stock = spec.stocks[*stock].from;
  return stock.has_value();
}

}  // namespace relsim::system
