#include "models/system/simulate/rare/influence.hpp"

#include "models/system/simulate/rough/unit_rates.hpp"

namespace relsim::system {

Influence::Influence(const Spec& spec, const Goal& goal)
    : parts(spec.parts.size()), crews(spec.crews.size()), stocks(spec.stocks.size()) {
  const auto add_stock = [&](std::optional<std::size_t> stock) {
    for (; stock; stock = spec.stocks[*stock].from) stocks[*stock] = true;
  };
  if (goal.is_stock) add_stock(goal.subject);
  for (const NodeId node : goal.is_stock ? std::vector<NodeId>() : support_of(spec, goal.subject)) {
    if (!spec.is_part(node)) continue;
    parts[node] = true;
    if (spec.parts[node].crew) crews[*spec.parts[node].crew] = true;
    add_stock(spec.parts[node].stock);
  }
  for (NodeId id = 0; id < parts.size(); ++id) {
    const Part& part = spec.parts[id];
    parts[id] = parts[id] || draws_on_them(spec, part.stock) || (part.crew && crews[*part.crew]);
  }
}

bool Influence::draws_on_them(const Spec& spec, std::optional<std::size_t> stock) const {
  while (stock && !stocks[*stock]) stock = spec.stocks[*stock].from;
  return stock.has_value();
}

}  // namespace relsim::system
