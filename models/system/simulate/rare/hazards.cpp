#include "models/system/simulate/rare/hazards.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::system {

double switch_failure(const Switch& rules) {
  return 1 - rules.success * (rules.delay ? rules.delay->cdf(0) : 1);
}

double rough_outage(const Part& part) {
  const double repair =
      part.repair ? part.repair->mean() + part.inspect_every.value_or(0) / 2 : never;
  return std::max(repair, part.replacement.mean());
}

Hazards::Hazards(const Spec& spec, double mission)
    : spec_(&spec), mission_(mission), parts_(spec.parts.size()), stocks_(spec.stocks.size()) {
  const auto draw_on = [&](std::optional<std::size_t> stock, double rate) {
    for (; stock; stock = spec.stocks[*stock].from) stocks_[*stock].demand_rate += rate;
  };
  for (const Shock& shock : spec.shocks) {
    outside_rate_ += 1 / shock.every.mean();
    for (const NodeId part : shock.parts) {
      parts_[part].shock_rate += 1 / shock.every.mean();
      parts_[part].shock_chance = std::max(parts_[part].shock_chance, shock.probability);
    }
  }
  for (NodeId id = 0; id < parts_.size(); ++id) {
    const Part& part = spec.parts[id];
    PartFacts& facts = parts_[id];
    if (part.life) {
      facts.rate = 1 / std::min(part.life->mean(), part.replace_at.value_or(never));
      const bool brief = mission * facts.rate < 1 && !part.life->exponential_rate();
      facts.survival_of_mission = brief ? part.life->survival(mission) : 0;
    }
    facts.outage = rough_outage(part);
    facts.switch_failure = switch_failure(part.switch_over);
    facts.repairers = part.crew ? spec.crews[*part.crew].size : part.count;
    draw_on(part.stock, part.count * (failure_rate(id, 0) + facts.shock_rate * facts.shock_chance));
  }
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    const Stock& stock = spec.stocks[id];
    stocks_[id].lead = std::min(stock.resupply ? stock.resupply->mean() : never,
                                stock.refill_every.value_or(never));
    if (!stock.demand) continue;
    draw_on(id, 1 / stock.demand->mean());
    outside_rate_ += 1 / stock.demand->mean();
  }
  std::vector<double> demand_rates;
  demand_rates.reserve(stocks_.size());
  for (const StockFacts& facts : stocks_) demand_rates.push_back(facts.demand_rate);
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    if (Timetable::exists_for(spec, id)) stocks_[id].timetable.emplace(spec, id, demand_rates);
  }
}

double Hazards::failure_rate(NodeId part, double now) const {
  const PartFacts& facts = parts_[part];
  if (facts.survival_of_mission == 0 || now >= mission_) return facts.rate;
  const Law& life = *spec_->parts[part].life;
  return std::max(0.0, life.cdf(mission_) - life.cdf(now)) / facts.survival_of_mission /
         (mission_ - now);
}

/// Each further failure must come while the earlier ones are still out, unless a switch-over fails
/// or one shock brings them all.
double Hazards::group_chance(NodeId part, int out, double rate, double outage, double left) const {
  const Part& rules = spec_->parts[part];
  const PartFacts& facts = parts_[part];
  const int slack = rules.count - rules.need;
  const double window = std::min(outage, left);
  double chance = 1;
  for (int failed = slack; failed >= out; --failed) {
    const double ageing =
        (rules.need + rules.idle_ageing * (slack - failed)) * rules.load_with(failed);
    const double shocked = (rules.count - failed) * facts.shock_rate * facts.shock_chance;
    const int overlap = outage < left ? std::min(failed + 1, facts.repairers) : failed - out + 1;
    const double step = std::min(1.0, (ageing * rate + shocked) * window / overlap);
    chance = step * (facts.switch_failure + (1 - facts.switch_failure) * chance);
  }
  return std::min(
      1.0, chance + facts.shock_rate * window * std::pow(facts.shock_chance, slack - out + 1));
}

double Hazards::part_chance(NodeId part, const Machine& machine, double now, bool one_more) const {
  const Part& rules = spec_->parts[part];
  if (!machine.is_up(part)) return 1;
  const double left = std::max(0.0, mission_ - now);
  const double rate = failure_rate(part, now);
  const double outage = parts_[part].outage;
  const bool swapped_at_once =
      outage == 0 && rules.stock && machine.stores().on_hand(*rules.stock) > 0;
  const int out = rules.count - machine.sound_units(part) + (one_more && !swapped_at_once ? 1 : 0);
  double chance = group_chance(part, out, rate, outage, left);
  if (rules.stock) {
    chance += stock_chance(*rules.stock, machine, now, one_more ? 1 : 0, 0) *
              group_chance(part, out, rate, outage + stocks_[*rules.stock].lead, left);
  }
  if (one_more && !swapped_at_once) chance += parts_[part].switch_failure;
  return std::min(1.0, chance);
}

double Hazards::stock_chance(std::size_t stock, const Machine& machine, double now, int drawn,
                             int beyond_shelf) const {
  constexpr double negligible = 1e-300;
  const Stock& rules = spec_->stocks[stock];
  const double left = std::max(0.0, mission_ - now);
  if (const auto& timetable = stocks_[stock].timetable)
    return timetable->chance(machine, left, beyond_shelf - drawn);
  const double lead = stocks_[stock].lead;
  const double expected = stocks_[stock].demand_rate * std::min(lead, left);
  const auto shelf = static_cast<double>(machine.stores().on_hand(stock) - drawn);
  // Orders one for one come back the faster the more are out; a kit just counts down.
  const bool one_for_one = rules.resupply && !rules.reorder && lead < left;
  const double out = one_for_one ? rules.spares - shelf : 0;
  const double channels = one_for_one && rules.channels ? *rules.channels : never;
  const auto last = static_cast<std::int64_t>(out + shelf) + beyond_shelf;
  double chance = 1;
  auto demand = static_cast<std::int64_t>(std::max(out, std::min(expected, out + shelf))) + 1;
  for (; demand <= last && chance > negligible; ++demand) {
    chance *= std::min(1.0, expected / std::min(static_cast<double>(demand), channels));
  }
  return chance;
}

double Hazards::longest_outage() const {
  double longest = 0;
  for (NodeId id = 0; id < parts_.size(); ++id) {
    const auto& stock = spec_->parts[id].stock;
    longest = std::max(longest, parts_[id].outage + (stock ? stocks_[*stock].lead : 0));
  }
  return longest;
}

double Hazards::activity(const Machine& machine) const {
  double rate = outside_rate_;
  for (NodeId id = 0; id < parts_.size(); ++id) {
    const PartFacts& facts = parts_[id];
    const int out = spec_->parts[id].count - machine.sound_units(id);
    rate += machine.sound_units(id) * facts.rate;
    if (facts.outage > 0) rate += std::min(out, facts.repairers) / facts.outage;
  }
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    const bool awaits_spares =
        machine.stores().on_hand(id) < spec_->stocks[id].spares + machine.stores().backorders(id);
    if (awaits_spares && stocks_[id].lead > 0) rate += 1 / stocks_[id].lead;
  }
  return rate;
}

}  // namespace relsim::system
