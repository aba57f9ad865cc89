#include "models/system/simulate/rough/outage_approximation.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace relsim::system {
namespace {

std::vector<std::size_t> sources_first(const Spec& spec) {
  const auto depth = [&](std::size_t stock) {
    int steps = 0;
    for (auto source = spec.stocks[stock].from; source; source = spec.stocks[*source].from) ++steps;
    return steps;
  };
  std::vector<std::size_t> order(spec.stocks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, depth);
  return order;
}

/// A part waits for all jobs of its crew or, if it can interrupt, for those at least as urgent.
void add_crew_delays(const Spec& spec, std::vector<FailureApproximation>& parts) {
  const auto rank = [&](const Part& part) {
    return std::pair(*part.crew,
                     spec.crews[*part.crew].order == Crew::Order::preemptive ? part.priority : 0);
  };
  std::map<std::pair<std::size_t, int>, Curve> jobs;
  std::vector<int> units(spec.crews.size());
  for (NodeId id = 0; id < parts.size(); ++id) {
    const Part& part = spec.parts[id];
    if (!part.crew) continue;
    units[*part.crew] += part.count;
    Curve& sum = jobs[rank(part)];
    std::ranges::transform(sum, parts[id].jobs(), sum.begin(), std::plus<>());
  }
  for (auto own = jobs.begin(); own != jobs.end(); ++own) {
    if (own == jobs.begin() || std::prev(own)->first.first != own->first.first) continue;
    std::ranges::transform(own->second, std::prev(own)->second, own->second.begin(), std::plus<>());
  }
  for (NodeId id = 0; id < parts.size(); ++id) {
    const Part& part = spec.parts[id];
    if (!part.crew || units[*part.crew] <= spec.crews[*part.crew].size) continue;
    parts[id].add_crew_delays(jobs[rank(part)], spec.crews[*part.crew].size);
  }
}

}  // namespace

OutageApproximation::OutageApproximation(const Spec& spec, const Epoch& epoch,
                                         std::optional<NodeId> subject,
                                         const std::vector<CutSetApproximation>& blocks)
    : grid(spec, epoch.mission - epoch.now, epoch.now),
      rates(spec, epoch),
      stocks_in_order(sources_first(spec)),
      reserves(spec.nodes()),
      stockouts(spec.stocks.size()),
      profiles(spec.nodes()) {
  constexpr double likeliest_chaining = 0.5;
  for (std::size_t id = 0; id < spec.stocks.size(); ++id)
    stocks.emplace_back(spec, id, rates.demands, grid);
  for (const std::size_t id : stocks_in_order) {
    const auto& source = spec.stocks[id].from;
    stockouts[id] = stocks[id].usual(source ? &stockouts[*source] : nullptr);
  }

  if (subject) {
    sum_reserves(
        spec, *subject, [&](NodeId block) { return spec.block(block).time_reserve; }, reserves);
  }
  const bool refills = std::ranges::all_of(spec.blocks, &Block::reserve_refills);
  double all_failures = 0;
  for (NodeId id = 0; id < spec.parts.size(); ++id)
    all_failures += spec.parts[id].need * rates.parts[id].total();
  parts.reserve(spec.parts.size());
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const double window = refills ? rough_outage(spec.parts[id]) / 2 : grid.end();
    parts.emplace_back(spec, id, rates.parts[id], grid, reserves[id],
                       std::min(likeliest_chaining, all_failures * window));
  }
  add_crew_delays(spec, parts);
  for (const bool uses_switch_part : {false, true}) {
    for (NodeId id = 0; id < spec.parts.size(); ++id) {
      const Part& part = spec.parts[id];
      const auto& switch_part = part.switch_over.part;
      if (uses_switch_part != switch_part.has_value()) continue;
      profiles[id] = parts[id].profile({.reserve = reserves[id]},
                                       part.stock ? &stockouts[*part.stock] : nullptr,
                                       switch_part ? &profiles[*switch_part].down : nullptr);
    }
  }
  combine(blocks);
}

void OutageApproximation::combine(const std::vector<CutSetApproximation>& blocks) {
  std::vector<const Profile*> present;
  present.reserve(profiles.size());
  for (const Profile& profile : profiles) present.push_back(&profile);
  cut_sums.clear();
  for (const CutSetApproximation& block : blocks) {
    cut_sums.push_back(block.sum_of_cuts(profiles, grid));
    profiles[block.node()] =
        block.profile({grid, profiles, cut_sums.back(), present, reserves}, nullptr);
  }
}

}  // namespace relsim::system
