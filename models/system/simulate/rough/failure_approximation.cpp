#include "models/system/simulate/rough/failure_approximation.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

namespace relsim::system {
namespace {

constexpr int reserve_steps = 16;
constexpr double negligible_chance = 1e-300;

}  // namespace

FailureApproximation::FailureApproximation(const Spec& spec, NodeId part,
                                           const UnitRates::Rates& rates, const TimeGrid& grid,
                                           double reserve, double chaining)
    : rules_(&spec.parts[part]),
      rates_(rates),
      grid_(&grid),
      slack_(rules_->count - rules_->need),
      repairers_(rules_->crew ? spec.crews[*rules_->crew].size : rules_->count),
      outage_(rough_outage(*rules_)),
      reserve_(reserve),
      reserves_refill_(std::ranges::all_of(spec.blocks, &Block::reserve_refills)) {
  const Part& rules = *rules_;
  for (const Mode& mode : rules.modes) {
    if (!mode.upkeep.stock && rates.total() > 0)
      share_with_spare_ -= mode.failure.constant_rate().value_or(0) / rates.total();
  }
  share_with_spare_ = std::max(share_with_spare_, 0.0);
  const double planned = rates.planned > 0 ? rates.planned / rates.total() : 0;
  const double period = rules.inspect_every.value_or(0);
  const Curve repair = rules.repair ? grid.survival(*rules.repair) : Curve{};
  const Curve replacement = planned > 0 ? grid.survival(rules.replacement) : Curve{};
  double earlier = 0;
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    const double unfound =
        grid.covered(bin, period) * (1 - std::min(grid.middle[bin], period * 0.75) / period);
    const double failed = rules.repair ? std::max(repair[bin], period > 0 ? unfound : 0) : 1;
    still_out_[bin] = (1 - planned) * failed + planned * replacement[bin];
    window_[bin] = earlier + still_out_[bin] * grid.width[bin] / 2;
    earlier += still_out_[bin] * grid.width[bin];
  }
  if (const auto& delay = rules.switch_over.delay) {
    delay_chance_ = delay->survival(reserve);
    delay_window_ = grid.time_beyond(*delay, reserve);
  }
  for (std::size_t bin = 0; bin < grid.last() && reserve > 0 && rules.repair; ++bin) {
    const double time = reserve + grid.start[bin + 1];
    late_outage_[bin] =
        (1 - planned) * rules.repair->excess(time) + planned * rules.replacement.excess(time);
  }
  for (int step = 0; step <= reserve_steps && reserve > 0 && rules.repair; ++step) {
    const double time = reserve * step / reserve_steps;
    const double hidden = std::max(0.0, period + rules.repair->mean() - time);
    Outlasting beyond{
        (1 - planned) * std::max(rules.repair->survival(time),
                                 period > 0 ? std::min(1.0, hidden / period) : 0) +
            planned * rules.replacement.survival(time),
        (1 - planned) * std::max(rules.repair->excess(time), period > 0 ? hidden / 2 : 0) +
            planned * rules.replacement.excess(time)};
    const double chained = outage_ > 0 ? std::pow(chaining, std::floor(time / outage_)) : 0;
    if (time >= outage_)
      beyond = {std::max(beyond.chance, chained), std::max(beyond.excess, chained * outage_ / 2)};
    outlasting_.push_back(beyond);
  }
}

FailureApproximation::Outlasting FailureApproximation::outlasting(double reserve) const {
  if (outlasting_.empty()) return {1, never};
  const double step = std::ceil(std::min(1.0, reserve / reserve_) * reserve_steps);
  return outlasting_[static_cast<std::size_t>(step)];
}

Curve FailureApproximation::jobs() const {
  Curve jobs{};
  if (!rules_->repair) return jobs;
  const double rate = (rules_->need + rules_->idle_ageing * slack_) * rates_.total();
  const double planned = rates_.planned > 0 ? rates_.planned / rates_.total() : 0;
  const Curve repair = grid_->survival(*rules_->repair);
  const Curve replacement = grid_->survival(rules_->replacement);
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    jobs[bin] = rate * ((1 - planned) * repair[bin] + planned * replacement[bin]);
  }
  return jobs;
}

void FailureApproximation::add_crew_delays(const Curve& all_jobs, int repairers) {
  const Curve own_jobs = jobs();
  // With its own unit as the job, one failure fewer is needed.
  Survivors survivors(slack_ > 0 ? 2 : 1);
  Curve others_blocked{};
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    const double time = grid_->middle[bin];
    survivors[0][bin] = std::max(0.0, all_jobs[bin] - own_jobs[bin]) * grid_->width[bin];
    if (slack_ > 0) survivors[1][bin] = own_jobs[bin] * grid_->width[bin];
    const bool is_long = time > outage_ && time > reserve_;
    others_blocked[bin] =
        is_long ? std::pow(std::min(1.0, all_jobs[bin] * time), repairers - 1) : 0;
  }
  add_overlaps(crew_delays_, survivors, {&others_blocked, &grid_->middle, 1, INT_MAX});
  for (std::size_t bin = 1; bin < grid_->size; ++bin) {
    crew_delays_.down[bin] += crew_delays_.down[bin - 1];
    crew_delays_.rate[bin] += crew_delays_.rate[bin - 1];
  }
  // A part with no spare unit goes down by its next failure, however long the crew takes.
  if (slack_ == 0 && reserve_ == 0) crew_delays_.rate = {};
}

/// `onset` gets the rate at which known failures come, over the chance that they are out.
void FailureApproximation::count_survivors(const PartCondition& condition, Survivors& survivors,
                                           Curve& onset) const {
  const TimeGrid& grid = *grid_;
  const auto fatal = static_cast<std::size_t>(slack_) + 1;
  survivors.assign(std::min(condition.absences.size(), fatal) + 1, Curve{});
  survivors[0].fill(1);
  std::size_t counted = 0;
  for (const PartCondition::Absence& absence : condition.absences) {
    const double from = absence.from > 0 ? absence.from + condition.reserve : condition.reserve;
    Curve out{};
    const bool is_rough = absence.is_rough && absence.until > 0 && absence.until < never;
    const double last = is_rough ? never : std::max(absence.until, absence.may_last);
    for (std::size_t bin = 0; bin < grid.size && grid.start[bin] < last; ++bin) {
      const double possible = grid.covered(bin, from, absence.may_last);
      out[bin] = absence.chance * std::max(grid.covered(bin, from, absence.until),
                                           std::min(possible, still_out_[bin]));
      if (is_rough) out[bin] = std::max(out[bin], grid.lasting(bin, from, absence.until));
      if (absence.from > 0 && grid.holds(bin, from) && out[bin] > 0) {
        onset[bin] += absence.chance / (grid.width[bin] * out[bin]);
      }
    }
    counted = std::min(counted + 1, fatal);
    for (std::size_t count = counted; count > 0; --count) {
      const double may_leave = count == fatal ? 0 : 1;
      for (std::size_t bin = 0; bin < grid.size; ++bin) {
        survivors[count][bin] = survivors[count][bin] * (1 - may_leave * out[bin]) +
                                survivors[count - 1][bin] * out[bin];
      }
    }
    for (std::size_t bin = 0; bin < grid.size; ++bin) survivors[0][bin] *= 1 - out[bin];
  }
}

/// Goes down from the fatal count. Each step needs one more new failure and one survivor fewer.
void FailureApproximation::add_overlaps(Profile& profile, const Survivors& survivors,
                                        const Overlap& overlap) const {
  const Part& rules = *rules_;
  const std::size_t bins = grid_->size;
  const Curve& window = *overlap.window;
  const double own_rate = rates_.failures + rates_.planned;
  const double struck_rate = rates_.shocks * rates_.shock_chance;
  // Deferred work begins only while no other unit is out.
  const auto rate_with = [&](int out) {
    return rules.defer && out > 0 ? rates_.failures : own_rate;
  };
  const double last_rate =
      overlap.outlasts * rules.need * (rate_with(slack_) * rules.load_with(slack_) + struck_rate);
  // Of the units that go out, all but the first may do so by failing to start.
  const double no_start = rules.fails_to_start;
  Curve enough{};
  for (std::size_t bin = 0; bin < bins; ++bin)
    enough[bin] = overlap.chance != nullptr ? (*overlap.chance)[bin] : 1;
  const Curve weight = enough;
  double all_struck = 1;
  for (int out = slack_, needed = 1; out >= 0; --out, ++needed) {
    const double ageing = (rules.need + rules.idle_ageing * (slack_ - out)) * rules.load_with(out);
    const double rate = ageing * rate_with(out) + (rules.count - out) * struck_rate;
    const double unsound = (rules.count - out) * rates_.unsound / needed;
    all_struck = std::min(1.0, all_struck * rates_.shock_chance * (rules.count - out) / needed);
    const double shocks = rates_.shocks * all_struck;
    const Curve* const still_out =
        static_cast<std::size_t>(out) < survivors.size() ? &survivors[out] : nullptr;
    const double piling_up = rate / needed;
    const double queueing = rate / std::min(needed, overlap.repairers);
    const double at_once = unsound * needed * grid_->per_width[0];
    const double by_starts_alone = needed > 1 && no_start > 0 ? std::pow(no_start, needed - 1) : 0;
    double greatest = 0;
    for (std::size_t bin = 0; bin < bins; ++bin) {
      // While the time is short of a repair, failures pile up however many repairers there are.
      const double pace = grid_->middle[bin] < outage_ ? piling_up : queueing;
      const double before = enough[bin] + weight[bin] * by_starts_alone;
      const double follows = pace * window[bin] + unsound + (needed > 1 ? no_start : 0);
      enough[bin] = std::max(enough[bin] * std::min(1.0, follows),
                             weight[bin] * std::min(1.0, shocks * window[bin]));
      greatest = std::max(greatest, enough[bin]);
      if (still_out == nullptr) continue;

      const double by_shock = needed > 1 ? weight[bin] * shocks * overlap.outlasts : 0;
      profile.down[bin] += (*still_out)[bin] * enough[bin];
      profile.rate[bin] +=
          (*still_out)[bin] * (before * (last_rate + (bin == 0 ? at_once : 0)) + by_shock);
    }
    if (greatest < negligible_chance && rates_.shocks == 0 && needed > 1) break;
  }
}

void FailureApproximation::add_switch_overs(Profile& profile, const PartCondition& condition,
                                            const Curve& window, double outlasts,
                                            const Curve* switch_down) const {
  const Switch& rules = rules_->switch_over;
  const double rate = rules_->need * rates_.total();
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    const double fails = 1 - rules.success + (switch_down != nullptr ? (*switch_down)[bin] : 0);
    profile.down[bin] += rate * (fails * window[bin] + delay_window_[bin]);
    profile.down[bin] += grid_->covered(bin, condition.reserve, condition.switching_for);
    profile.rate[bin] += rate * (fails * outlasts + delay_chance_);
  }
}

void FailureApproximation::add_joint_services(Profile& profile) const {
  const Curve lasting = grid_->time_beyond(rules_->replacement, reserve_);
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    profile.down[bin] += lasting[bin] / rules_->service->every;
    profile.rate[bin] += rules_->replacement.survival(reserve_) / rules_->service->every;
  }
}

Profile FailureApproximation::profile(const PartCondition& condition, const Stockout* stockout,
                                      const Curve* switch_down) const {
  const TimeGrid& grid = *grid_;
  thread_local Survivors survivors;
  Curve onset{};
  count_survivors(condition, survivors, onset);
  Curve window = window_;
  const auto with_reserve = [&](double reserve) {
    const Outlasting beyond = outlasting(reserve);
    for (std::size_t bin = 0; bin < grid.size && reserve_ > 0; ++bin) {
      window[bin] = std::min(beyond.chance * grid.middle[bin],
                             std::max(0.0, beyond.excess - late_outage_[bin]));
    }
    Profile own = crew_delays_;
    add_overlaps(own, survivors, {nullptr, &window, beyond.chance, repairers_});
    if (slack_ > 0 && !rules_->switch_over.is_perfect()) {
      add_switch_overs(own, condition, window, beyond.chance, switch_down);
    }
    if (slack_ > 0 && rules_->service && !rules_->defer) add_joint_services(own);
    return own;
  };
  Profile profile = with_reserve(condition.reserve);
  if (reserves_refill_ && condition.reserve < reserve_) {
    // Outages that begin after this one have the whole reserve again.
    const Profile refilled = with_reserve(reserve_);
    for (std::size_t bin = grid.last(); grid.start[bin] > reserve_ + outage_; --bin) {
      profile.down[bin] = refilled.down[bin];
      profile.rate[bin] = refilled.rate[bin];
    }
  }
  // The further delays add to the rate only where they let failures overlap or outlast a reserve.
  const double adds_outages = slack_ > 0 || reserve_ > 0 || outage_ == 0 ? 1 : 0;
  Curve chance{};
  if (const double blocked = condition.crew_blocked_for;
      blocked > (condition.is_blocking_rough ? 0 : condition.reserve)) {
    const bool is_rough = condition.is_blocking_rough;
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      chance[bin] = is_rough ? grid.lasting(bin, condition.reserve, blocked)
                             : grid.covered(bin, condition.reserve, blocked);
      window[bin] = std::min(grid.middle[bin], is_rough ? grid.start[bin] + blocked : blocked);
    }
    add_overlaps(profile, survivors, {&chance, &window, adds_outages, INT_MAX});
  }
  if (stockout != nullptr) {
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      const double wait = stockout->wait[bin];
      const double outlasts = wait > 0 && reserve_ > 0 ? std::exp(-condition.reserve / wait) : 1;
      chance[bin] = stockout->chance[bin] * outlasts;
      window[bin] = std::min(grid.middle[bin], share_with_spare_ * wait + window_[bin]);
    }
    add_overlaps(profile, survivors, {&chance, &window, adds_outages, 1});
  }
  const bool has_enough_out = survivors.size() > static_cast<std::size_t>(slack_) + 1;
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    const bool counts_last =
        has_enough_out || (condition.awaits_repaired_unit && survivors.size() > 1);
    profile.down[bin] =
        std::min(1.0, profile.down[bin] + (counts_last ? survivors.back()[bin] : 0));
    profile.rate[bin] += profile.down[bin] * onset[bin];
  }
  return profile;
}

double FailureApproximation::chance_after_shock(int out, double shock_chance) const {
  double chance = outlasting(reserve_).chance;
  double struck = 1;
  for (int needed = 1; needed <= slack_ + 1 - out && struck > negligible_chance; ++needed) {
    struck = std::min(1.0, struck * shock_chance * (rules_->need - 1 + needed) / needed);
  }
  return chance * struck;
}

}  // namespace relsim::system
