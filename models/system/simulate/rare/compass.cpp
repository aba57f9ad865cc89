#include "models/system/simulate/rare/compass.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace relsim::system {
namespace {

using TimerKind = Layout::Timer::Kind;

constexpr double least_chance = 1e-290;
constexpr double probes_per_event = 2;
constexpr double probes_per_mission = 6;
constexpr double outages_before_end = 16;
/// This share of the picks ignores the rough chances, in case they are wrong.
constexpr double blind_share = 0.2;

}  // namespace

Compass::Compass(const Layout& layout, const Goal& goal)
    : layout_(&layout),
      goal_(goal),
      hazards_(layout.spec, goal.mission),
      forcible_(layout.timers.size()) {}

std::optional<Compass> Compass::of(const Layout& layout, const Goal& goal, const Machine& machine,
                                   const Deadline& deadline) {
  Compass compass(layout, goal);
  if (!goal.is_stock) {
    compass.peril_ = Peril::of(layout.spec, goal.subject, compass.hazards_, machine, deadline);
    if (!compass.peril_) return std::nullopt;
  }
  compass.find_causes();
  if (goal.at_end && goal.prelude == 0) {
    const double window = outages_before_end * compass.hazards_.longest_outage();
    if (window > 0) compass.quiet_until_ = std::max(0.0, goal.mission - window);
  }
  compass.first_chance_ = compass.chance(machine, 0);
  compass.top_ = 2 - std::ilogb(compass.first_chance_);
  return compass;
}

// Only a law with no atoms has a hazard that accounts for every way in which it can end.
void Compass::find_causes() {
  const Spec& spec = layout_->spec;
  std::vector<bool> parts(spec.parts.size());
  std::vector<bool> stocks(spec.stocks.size());
  if (goal_.is_stock) stocks[goal_.subject] = true;
  for (const NodeId node :
       goal_.is_stock ? std::vector<NodeId>() : support_of(spec, goal_.subject)) {
    if (!spec.is_part(node)) continue;
    parts[node] = true;
    if (spec.parts[node].stock) stocks[*spec.parts[node].stock] = true;
  }
  const auto draws_on_them = [&](std::optional<std::size_t> stock) {
    while (stock && !stocks[*stock]) stock = spec.stocks[*stock].from;
    return stock.has_value();
  };
  const auto add = [&](const std::optional<Law>& law, Index first, Index count) {
    if (!law || !law->atoms().empty()) return;
    causes_.push_back({first, count, layout_->timers[first]});
    std::fill_n(forcible_.begin() + first, count, true);
  };
  for (NodeId id = 0; id < parts.size(); ++id) {
    parts[id] = parts[id] || draws_on_them(spec.parts[id].stock);
    if (parts[id]) add(spec.parts[id].life, layout_->parts[id].first_unit, spec.parts[id].count);
  }
  for (std::size_t id = 0; id < spec.shocks.size(); ++id) {
    const std::vector<NodeId>& struck = spec.shocks[id].parts;
    if (std::any_of(struck.begin(), struck.end(), [&](NodeId part) { return parts[part]; })) {
      add(spec.shocks[id].every, layout_->shock_timers[id], 1);
    }
  }
  for (std::size_t id = 0; id < stocks.size(); ++id) {
    if (draws_on_them(id)) add(spec.stocks[id].demand, layout_->stocks[id].demand, 1);
  }
}

double Compass::chance(const Machine& machine, double now) {
  return std::max(least_chance, peril_ ? peril_->evaluate(hazards_, machine, now)
                                       : hazards_.stock_chance(goal_.subject, machine, now, 0, 1));
}

int Compass::level(const Machine& machine, double now) {
  if (now < quiet_until_) return 0;
  if (goal_.is_reached(machine)) return top_;
  return std::clamp(std::ilogb(chance(machine, now) / first_chance_), 0, top_ - 1);
}

double Compass::pace(const Machine& machine, double now) const {
  if (causes_.empty() || now < quiet_until_) return 0;
  if (now < goal_.prelude) return probes_per_mission / goal_.prelude;
  return probes_per_event * hazards_.activity(machine) +
         probes_per_mission / (goal_.mission - quiet_until_);
}

/// By its rate times the rough chance of the goal after it. A cause outside the parts gets as much
/// as all of them, since a shock may do the whole harm at once.
void Compass::weigh_causes(const Machine& machine, double now) {
  const double present = chance(machine, now);
  const std::vector<double>* slopes = peril_ ? &peril_->slopes() : nullptr;
  weights_.clear();
  double total = 0;
  for (const Cause& cause : causes_) {
    const Index part = cause.what.subject;
    if (cause.what.kind != TimerKind::unit) {
      weights_.push_back(total > 0 ? total : 1);
      continue;
    }
    double after = present;
    if (slopes != nullptr)
      after += (*slopes)[part] * hazards_.part_chance(part, machine, now, true);
    const bool waits =
        now < goal_.prelude && layout_->spec.parts[part].life->cdf(goal_.prelude) <
                                   layout_->spec.parts[part].life->cdf(goal_.mission);
    weights_.push_back(
        waits ? 0 : machine.sound_units(part) * hazards_.failure_rate(part, now) * after);
    total += weights_.back();
  }
}

Compass::Pick Compass::pick(const Machine& machine, double now, Stream& stream) {
  std::size_t index = 0;
  double share = 1;
  if (causes_.size() > 1) {
    weigh_causes(machine, now);
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    const double even = 1 / static_cast<double>(causes_.size());
    for (double rest = stream.uniform();; ++index) {
      share = blind_share * even + (1 - blind_share) * (total > 0 ? weights_[index] / total : even);
      rest -= share;
      if (rest < 0 || index + 1 == causes_.size()) break;
    }
  }
  const Cause& cause = causes_[index];
  return {cause.first_timer + static_cast<Index>(stream.uniform() * cause.timers),
          share / cause.timers};
}

}  // namespace relsim::system
