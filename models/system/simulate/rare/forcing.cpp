#include "models/system/simulate/rare/forcing.hpp"

#include <algorithm>
#include <numeric>

#include "models/system/simulate/rare/influence.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {
namespace {

constexpr double probes_per_event = 2;
constexpr double probes_per_mission = 6;
constexpr double events_per_last_probe = 16;
/// This share of the picks ignores the rough chances, in case they are wrong.
constexpr double blind_share = 0.3;

}  // namespace

Forcing::Forcing(const Layout& layout, const Goal& goal)
    : layout_(&layout), goal_(goal), group_size_(layout.timers.size()) {
  const Spec& spec = layout.spec;
  const Influence influence(spec, goal);
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    if (influence.parts[id])
      add(spec.parts[id].failure.life, layout.parts[id].first_unit, spec.parts[id].count);
  }
  for (std::size_t id = 0; id < spec.shocks.size(); ++id) {
    if (std::ranges::any_of(spec.shocks[id].parts,
                            [&](NodeId part) { return influence.parts[part]; })) {
      add(spec.shocks[id].every, layout.shock_timers[id], 1);
    }
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (influence.draws_on_them(spec, id)) add(spec.stocks[id].demand, layout.stocks[id].demand, 1);
  }
}

void Forcing::add(const std::optional<Law>& law, Index first_timer, Index timers) {
  if (!law || law->is_discrete()) return;
  const bool is_life = first_timer < layout_->units;
  const double span = std::min(law->mean(), goal_.mission);
  groups_.push_back(
      {first_timer, timers, layout_->timers[first_timer], is_life ? 0 : law->cdf(span) / span});
  std::fill_n(group_size_.begin() + first_timer, timers, timers);
}

double Forcing::rate_of(const Group& group, const UnitRates& rates) const {
  if (group.first_timer >= layout_->units) return group.outside_rate;
  const UnitRates::Rates& own = rates.parts[group.what.subject];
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
    if (group.first_timer < layout_->units)
      shares[i] = goal_.is_stock ? rate / pace : of_nodes[group.what.subject];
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
