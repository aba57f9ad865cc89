#include "models/system/simulate/rough/unit_rates.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "models/system/ageing_speeds.hpp"
#include "models/system/simulate/rough/phase_shares.hpp"
#include "sim/events/calendar.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::system {
namespace {

/// The mean rate of the events of a renewal process, over what is left of the mission.
double mean_rate(const Law& gap, const Epoch& epoch) {
  const double mean = gap.mean();
  if (epoch.mission >= mean || gap.exponential_rate()) return 1 / mean;
  const double from = std::min(epoch.now, epoch.mission * 7 / 8);
  // Some of those that come in the first half of the mission come again in the second.
  const double again = 1 + gap.cdf(epoch.mission / 2);
  return (gap.cdf(epoch.mission) - gap.cdf(from)) * again / (epoch.mission - from);
}

UnitRates::Rates rates_of(const Part& part, const Epoch& epoch) {
  if (!part.failure.has_life()) {
    const double unsound = epoch.mission == never ? part.unsound_chance() : 0;
    return {.unsound = unsound > 0 && unsound < 1
                           ? std::clamp(unsound, epoch.least_unsound, epoch.max_unsound)
                           : unsound};
  }
  const Law& life = *part.failure.life;
  if (part.survival) {
    return {.unsound = life.cdf(epoch.prelude) - life.cdf(std::min(epoch.now, epoch.prelude))};
  }
  if (part.replace_at.value_or(never) >= epoch.mission) {
    // Units that are never renewed grow fewer, and each fails the sooner.
    const bool thins_out = !part.repair && epoch.mission < life.mean() && !life.exponential_rate();
    return {.failures = mean_rate(life, epoch) /
                        (thins_out ? std::max(life.survival(epoch.mission), 0.25) : 1)};
  }
  const double age = *part.replace_at;
  const double cycle = std::max(life.mean() - life.excess(age), age * life.survival(age));
  return {.failures = life.cdf(age) / cycle, .planned = life.survival(age) / cycle};
}

void collect_support(const Spec& spec, NodeId node, std::set<NodeId>& seen) {
  if (!seen.insert(node).second) return;
  const Switch& rules =
      spec.is_part(node) ? spec.parts[node].switch_over : spec.block(node).switch_over;
  if (rules.part) collect_support(spec, *rules.part, seen);
  if (spec.is_part(node)) return;
  for (const NodeId member : spec.block(node).members) collect_support(spec, member, seen);
}

}  // namespace

UnitRates::UnitRates(const Spec& spec, const Epoch& epoch) : demands(spec.stocks.size()) {
  const auto draw_on = [&](std::optional<std::size_t> stock, double rate) {
    for (; stock; stock = spec.stocks[*stock].from) demands[*stock] += rate;
  };
  for (const Part& part : spec.parts) {
    parts.push_back(rates_of(part, epoch));
    if (part.service) parts.back().planned += 1 / part.service->every;
  }
  for (const Shock& shock : spec.shocks) {
    const double rate = mean_rate(shock.every, epoch);
    outside += rate;
    for (const NodeId part : shock.parts) {
      parts[part].shocks += rate;
      parts[part].shock_chance = std::max(parts[part].shock_chance, shock.probability);
    }
  }
  for (NodeId id = 0; id < parts.size(); ++id) {
    const Part& part = spec.parts[id];
    const double ageing = part.need + part.idle_ageing * (part.count - part.need);
    const double elsewhere = (part.modes.empty() ? 0 : parts[id].failures) +
                             (part.service ? 1 / part.service->every : 0);
    draw_on(part.stock, ageing * std::max(0.0, parts[id].total() - elsewhere));
    for (const Mode& mode : part.modes)
      draw_on(mode.upkeep.stock, ageing * mode.failure.constant_rate().value_or(0));
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (!spec.stocks[id].demand) continue;
    const double rate = mean_rate(*spec.stocks[id].demand, epoch);
    draw_on(id, rate);
    outside += rate;
  }
  if (phases_repeat(spec))
    outside += static_cast<double>(spec.phases.size()) / PhaseShares(spec, never).cycle;
  total = outside;
  for (NodeId id = 0; id < parts.size(); ++id) total += spec.parts[id].count * parts[id].total();
}

double switch_failure(const Switch& rules) {
  return 1 - rules.success * (rules.delay ? rules.delay->cdf(0) : 1);
}

double rough_outage(const Part& part) {
  const double repair =
      part.repair ? part.repair->mean() + part.inspect_every.value_or(0) / 2 : never;
  return std::max(repair, part.replacement.mean());
}

double start_failure(const Spec& spec, NodeId node) {
  if (spec.is_part(node)) {
    const Part& part = spec.parts[node];
    if (part.fails_to_start == 0) return 0;
    return binomial_at_least(part.count - part.need + 1, part.count, part.fails_to_start);
  }
  const Block& block = spec.block(node);
  std::vector<double> chances;
  chances.reserve(block.members.size());
  for (const NodeId member : block.members) chances.push_back(start_failure(spec, member));
  std::ranges::sort(chances, std::greater<>());
  const bool is_network = block.kind == Block::Kind::network;
  const auto borne = is_network ? 0 : std::ssize(chances) - block.need;
  return std::min(
      1.0, std::accumulate(chances.begin(), chances.begin() + borne, 1.0, std::multiplies<>()) *
               std::accumulate(chances.begin() + borne, chances.end(), 0.0));
}

std::vector<NodeId> support_of(const Spec& spec, NodeId node) {
  std::set<NodeId> seen;
  collect_support(spec, node, seen);
  return {seen.begin(), seen.end()};
}

}  // namespace relsim::system
