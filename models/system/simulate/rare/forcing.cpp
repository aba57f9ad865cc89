#include "models/system/simulate/rare/forcing.hpp"

#include <algorithm>
#include <numeric>

#include "models/system/simulate/rare/influence.hpp"
#include "models/system/simulate/rough/phase_shares.hpp"
#include "models/system/simulate/rough/rough_spec.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {
namespace {

constexpr double probes_per_event = 2;
constexpr double probes_per_mission = 6;
constexpr double events_per_last_probe = 16;
/// This share of the picks ignores the rough chances, in case they are wrong.
constexpr double blind_share = 0.3;

}  // namespace

Forcing::Forcing(const Layout& layout, const Spec& rough, const Goal& goal)
    : goal_(goal), group_size_(layout.timers.size()) {
  const Influence influence(rough, goal);
  for (Index id = 0; id < rough.parts.size(); ++id) {
    if (!influence.parts[id]) continue;
    const Layout::PartRules& part = layout.parts[id];
    const auto units = static_cast<Index>(part.count);
    if (part.has_life) add(layout.spec.parts[id].failure.life, {part.first_unit, units, id});
    for (Index index = layout.first_life(id); index < layout.end_life(id); ++index) {
      const JobTable::Life& life = layout.lives[index];
      add(life.law, {life.first_timer, units, id,
                     rough.parts[id].modes.empty()
                         ? std::nullopt
                         : std::optional(rate_of_job(layout, rough, life.job, 0, 0))});
    }
  }
  for (std::size_t id = 0; id < rough.shocks.size(); ++id) {
    if (std::ranges::any_of(rough.shocks[id].parts,
                            [&](NodeId part) { return influence.parts[part]; })) {
      add(rough.shocks[id].every, {layout.shock_timers[id], 1, no_index});
    }
  }
  for (std::size_t id = 0; id < rough.stocks.size(); ++id) {
    if (influence.draws_on_them(rough, id))
      add(rough.stocks[id].demand, {layout.stocks[id].demand, 1, no_index});
  }
  add_phases(layout);
}

void Forcing::add_phases(const Layout& layout) {
  for (const Phase& phase : layout.spec.phases)
    phase_paces_.push_back(phase.lasts ? probes_per_event / phase.lasts->mean() : 0);
  const auto is_random = [](const Phase& phase) {
    return phase.lasts && !phase.lasts->is_discrete();
  };
  if (std::ranges::none_of(layout.spec.phases, is_random)) return;
  groups_.push_back({layout.phase_timer, 1, no_index, 1 / PhaseShares(layout.spec, never).cycle});
  group_size_[layout.phase_timer] = 1;
}

void Forcing::add(const std::optional<Law>& law, Group group) {
  if (!law || law->is_discrete()) return;
  const double span = std::min(law->mean(), goal_.mission);
  if (group.part == no_index) group.rate = law->cdf(span) / span;
  groups_.push_back(group);
  std::fill_n(group_size_.begin() + group.first_timer, group.timers, group.timers);
}

double Forcing::rate_of(const Group& group, const UnitRates& rates) const {
  if (group.rate) return group.timers * *group.rate;
  const UnitRates::Rates& own = rates.parts[group.part];
  return group.timers * (own.failures + (own.unsound > 0 ? own.unsound / goal_.prelude : 0));
}

double Forcing::pace(const ImportanceFunction& importance, const SystemSimulator& simulator,
                     double now) const {
  double pace = probes_per_event * (importance.activity(simulator) + importance.urgency());
  if (now < goal_.prelude) {
    pace = probes_per_mission / goal_.prelude;
  } else if (goal_.counts == Goal::Counts::final_state) {
    // The longer it takes to get to the last moments, the more tries they are worth.
    const double probes =
        probes_per_event + importance.rates().total * goal_.mission / events_per_last_probe;
    pace += probes / (goal_.mission - now + importance.resolution());
  } else {
    pace += probes_per_mission / goal_.mission;
  }
  if (!phase_paces_.empty()) pace += phase_paces_[simulator.structure().phase()];
  const bool any_is_rare = std::ranges::any_of(groups_, [&](const Group& group) {
    return rate_of(group, importance.rates()) <= max_forced_share_of_pace * pace;
  });
  return any_is_rare ? pace : 0;
}

bool Forcing::covers(Index timer, double hazard, double pace) const {
  return timer != no_index && group_size_[timer] > 0 && pace > 0 &&
         hazard * group_size_[timer] <= max_forced_share_of_pace * pace;
}

void Forcing::weigh(ImportanceFunction& importance, const SystemSimulator& simulator, double pace,
                    std::vector<double>& shares) const {
  shares.assign(groups_.size(), 1);
  if (groups_.size() == 1) return;
  const std::vector<double>& of_nodes = importance.shares(simulator);
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const Group& group = groups_[i];
    const double rate = rate_of(group, importance.rates());
    // A shock may do the whole harm at once, so it gets as much as all the parts.
    if (group.part != no_index) shares[i] = goal_.is_stock ? rate / pace : of_nodes[group.part];
    if (rate == 0 || rate > max_forced_share_of_pace * pace) shares[i] = 0;
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  const double even = 1 / static_cast<double>(groups_.size());
  for (double& share : shares)
    share = blind_share * even + (1 - blind_share) * (total > 0 ? share / total : even);
}

Forcing::Pick Forcing::pick(const std::vector<double>& shares, Stream& stream) const {
  std::size_t index = 0;
  for (double rest = stream.uniform(); index + 1 < shares.size(); ++index) {
    rest -= shares[index];
    if (rest < 0) break;
  }
  const Group& group = groups_[index];
  return {group.first_timer + static_cast<Index>(stream.uniform() * group.timers),
          shares[index] / group.timers};
}

}  // namespace relsim::system
