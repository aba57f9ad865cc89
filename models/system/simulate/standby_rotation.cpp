#include "models/system/simulate/standby_rotation.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/rough/unit_rates.hpp"
#include "sim/events/calendar.hpp"

namespace relsim::system {
namespace {

/// A shelf that is bare less often than this leaves its part as good as never down.
constexpr double least_chance_of_bare_shelf = 1e-30;

/// Rough mean times of a part or block that is in use.
struct RoughTimes {
  double until_down = never;
  double until_failure = never;  ///< The time until any of its units fails.
  double outage = 0;

  bool operator==(const RoughTimes&) const = default;
};

/// If only this part, which fails at `rate`, draws on it.
double chance_of_bare_shelf(const Stock& stock, double rate, double lead) {
  const int spares = stock.reorder ? stock.reorder->at : stock.spares;
  double chance = 1;
  for (int out = 1; out <= spares && chance > least_chance_of_bare_shelf; ++out)
    chance *= std::min(1.0, rate * lead / out);
  return chance;
}

RoughTimes rough_times_of(const Spec& spec, const Part& part, double life) {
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

RoughTimes rough_times_of(const Block& block, const std::vector<RoughTimes>& nodes) {
  RoughTimes first;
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

/// It is all one which member is in use if all age and fail alike in use and out of it, or if the
/// members are alike and only the whole system is measured.
bool order_matters(const Spec& spec, NodeId id, const std::vector<RoughTimes>& nodes) {
  const auto ignores_use = [&](NodeId node) {
    if (!spec.is_part(node))
      return spec.block(node).switch_over.is_perfect() && !spec.block(node).exclusive;
    return spec.parts[node].idle_ageing == 1 && spec.parts[node].fails_to_start == 0 &&
           spec.parts[node].switch_over.is_perfect();
  };
  if (std::ranges::all_of(support_of(spec, id), ignores_use)) return false;
  const std::vector<NodeId>& members = spec.block(id).members;
  const auto is_like_the_first = [&](NodeId member) {
    return nodes[member] == nodes[members.front()];
  };
  const auto is_of_the_whole = [&](const Measure& measure) {
    return is_of_a_node(measure.kind) && measure.subject == spec.system;
  };
  return !std::ranges::all_of(members, is_like_the_first) ||
         !std::ranges::all_of(spec.measures, is_of_the_whole);
}

std::vector<RoughTimes> rough_times(const Spec& spec, const std::vector<double>& lives) {
  std::vector<RoughTimes> nodes;
  nodes.reserve(spec.nodes());
  for (NodeId id = 0; id < spec.parts.size(); ++id)
    nodes.push_back(rough_times_of(spec, spec.parts[id], lives[id]));
  for (const Block& block : spec.blocks) nodes.push_back(rough_times_of(block, nodes));
  return nodes;
}

}  // namespace

double longest_rotation(const Spec& spec, const std::vector<double>& lives) {
  const std::vector<RoughTimes> nodes = rough_times(spec, lives);
  double longest = 0;
  for (NodeId id = spec.parts.size(); id < spec.nodes(); ++id) {
    const Block& block = spec.block(id);
    if (block.kind != Block::Kind::standby || block.switches_back ||
        !order_matters(spec, id, nodes))
      continue;
    double rotation = 0;
    for (const NodeId member : block.members) {
      if (std::isfinite(nodes[member].until_down)) rotation += nodes[member].until_down;
    }
    longest = std::max(longest, rotation);
  }
  return longest;
}

bool may_keep_its_place(const Spec& spec, NodeId node) {
  return std::ranges::any_of(spec.holders[node], [&](NodeId holder) {
    const Block& block = spec.block(holder);
    return (block.kind == Block::Kind::standby && !block.switches_back) ||
           may_keep_its_place(spec, holder);
  });
}

std::vector<Usage> usages_of(const Spec& spec, const std::vector<double>& lives) {
  const std::vector<RoughTimes> nodes = rough_times(spec, lives);
  std::vector<Usage> usages(spec.nodes());
  for (NodeId id = spec.nodes(); id-- > 0;) {
    if (spec.holders[id].empty()) usages[id] = {1};
    if (spec.is_part(id)) continue;
    const Block& block = spec.block(id);
    Usage usage = usages[id];
    double down = 0;
    double outage = 0;
    for (std::size_t i = 0; i < block.members.size(); ++i) {
      const NodeId member = block.members[i];
      const bool is_spare = i >= static_cast<std::size_t>(block.need);
      if (block.switches_back && is_spare)
        usage = {usage.share * std::min(1.0, down),
                 usage.call > 0 ? std::min(usage.call, outage) : outage};
      if (std::ranges::count(spec.holders[member], id) > 0 && usage.share >= usages[member].share)
        usages[member] = usage;
      // A spare is down for its own calls, or still from earlier ones.
      const RoughTimes& times = nodes[member];
      const double exposure = usage.call > 0
                                  ? std::min(times.outage, usage.call + usage.share * times.outage)
                                  : times.outage;
      const double own = times.outage < never ? exposure / (exposure + times.until_down) : 1;
      down = is_spare ? (block.need - 1) * down + own + start_failure(spec, member) : down + own;
      outage = std::max(outage, times.outage);
    }
  }
  return usages;
}

}  // namespace relsim::system
