#include "models/system/simulate/tenure.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/simulate/rare/hazards.hpp"

namespace relsim::system {
namespace {

/// Beyond this many unit failures for each hand-over, no run would be long enough.
constexpr double most_failures_in_use = 3000;

/// Rough figures of a part or block that is in use.
struct Tenure {
  double until_down = never;
  double until_failure = never;  ///< Of any unit.
  double outage = 0;
};

/// If only this part, which fails at `rate`, draws on it.
double chance_of_bare_shelf(const Stock& stock, double rate, double lead) {
  const int spares = stock.reorder ? stock.reorder->at : stock.spares;
  double chance = 1;
  for (int out = 1; out <= spares && chance * most_failures_in_use > 1; ++out)
    chance *= std::min(1.0, rate * lead / out);
  return chance;
}

Tenure tenure_of(const Spec& spec, const Part& part, double life) {
  if (std::isinf(life)) return {};
  const double gap = life / part.need;
  double outage = rough_outage(part);
  double chance = 1;
  if (outage == 0) {
    if (!part.stock) return {};
    const Stock& stock = spec.stocks[*part.stock];
    outage = stock.resupply ? stock.resupply->mean() : stock.refill_every.value_or(never);
    chance = chance_of_bare_shelf(stock, 1 / gap, outage);
  }
  const double overlap = std::pow(std::min(1.0, outage / gap), part.count - part.need);
  return {gap / (chance * std::min(1.0, overlap + switch_failure(part.switch_over))), gap, outage};
}

Tenure tenure_of(const Block& block, const std::vector<Tenure>& nodes) {
  Tenure first;
  for (const NodeId member : block.members) {
    first = {std::min(first.until_down, nodes[member].until_down),
             std::min(first.until_failure, nodes[member].until_failure),
             std::max(first.outage, nodes[member].outage)};
  }
  if (std::isinf(first.until_down)) return first;
  const double slack = block.kind == Block::Kind::network
                           ? 1
                           : static_cast<double>(block.members.size()) - block.need;
  const double overlap = std::pow(std::min(1.0, first.outage / first.until_down), slack);
  first.until_down /= std::min(1.0, overlap + switch_failure(block.switch_over));
  return first;
}

}  // namespace

double longest_rotation(const Spec& spec, const std::vector<double>& lives) {
  std::vector<Tenure> nodes;
  nodes.reserve(spec.nodes());
  for (NodeId id = 0; id < spec.parts.size(); ++id)
    nodes.push_back(tenure_of(spec, spec.parts[id], lives[id]));
  double longest = 0;
  for (const Block& block : spec.blocks) {
    nodes.push_back(tenure_of(block, nodes));
    if (block.kind != Block::Kind::standby) continue;
    double rotation = 0;
    for (const NodeId member : block.members) {
      const Tenure& tenure = nodes[member];
      if (std::isfinite(tenure.until_down))
        rotation += std::min(tenure.until_down, most_failures_in_use * tenure.until_failure);
    }
    longest = std::max(longest, rotation);
  }
  return longest;
}

}  // namespace relsim::system
