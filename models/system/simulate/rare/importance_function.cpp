#include "models/system/simulate/rare/importance_function.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/ageing_speeds.hpp"
#include "models/system/simulate/rare/influence.hpp"
#include "models/system/simulate/rough/phase_shares.hpp"

namespace relsim::system {
namespace {

using Counts = Goal::Counts;

constexpr double least_importance = 1e-290;
/// Each shock that strikes several parts costs one more pass over the structure.
constexpr std::size_t max_common_shocks = 4;

double peak(const Curve& curve, const TimeGrid& grid) {
  return *std::max_element(curve.begin(), curve.begin() + static_cast<std::ptrdiff_t>(grid.size));
}

/// The approximations spread a phase's load and pauses over all time. So the states of a rare phase
/// that is harsher than the rest count for as much more as it is rare.
std::vector<double> weights_of_phases(const Spec& spec) {
  constexpr double rare_share = 0.2;
  const PhaseShares phases(spec, never);
  const std::vector<double> usual = mean_ageing_speeds(spec);
  const bool is_random = std::ranges::any_of(spec.phases, [](const Phase& phase) {
    return phase.lasts && !phase.lasts->constant_value();
  });
  std::vector<double> weights;
  for (const Phase& phase : spec.phases) {
    const double share = phases.shares[weights.size()];
    bool is_harsh = !phase.repairs;
    for (NodeId id = 0; id < spec.parts.size(); ++id)
      is_harsh |= (phase.load.empty() ? 1 : phase.load[id]) > 2 * usual[id];
    weights.push_back(is_random && phases_repeat(spec) && is_harsh && share < rare_share ? 1 / share
                                                                                         : 1);
  }
  return weights;
}

}  // namespace

ImportanceFunction::ImportanceFunction(const Layout& layout, const Spec& rough, const Goal& goal)
    : spec_(&rough),
      goal_(goal),
      phase_weights_(weights_of_phases(layout.spec)),
      conditions_(layout, rough),
      stockouts_(layout.spec.stocks.size()),
      present_(layout.spec.nodes()),
      changed_(layout.spec.nodes()),
      chances_(layout.spec.nodes()) {
  const Spec& spec = rough;
  for (const NodeId node : goal.is_stock ? std::vector<NodeId>() : support_of(spec, goal.subject)) {
    if (spec.is_part(node)) parts_.push_back(node);
    if (!spec.is_part(node)) blocks_.emplace_back(spec, node);
  }
  for (std::size_t id = 0; id < spec.shocks.size() && common_shocks_.size() < max_common_shocks;
       ++id) {
    const auto is_needed = [&](NodeId part) { return std::ranges::binary_search(parts_, part); };
    if (std::ranges::count_if(spec.shocks[id].parts, is_needed) > 1) common_shocks_.push_back(id);
  }
  if (!common_shocks_.empty()) changed_by_shock_.resize(spec.nodes());
  std::stable_partition(parts_.begin(), parts_.end(),
                        [&](NodeId part) { return !spec.parts[part].switch_over.part; });
  const Influence influence(spec, goal);
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    if (influence.parts[id]) suspects_.push_back(id);
  }
  choose_epochs();
}

std::unique_ptr<ImportanceFunction> ImportanceFunction::of(const Layout& layout, const Spec& rough,
                                                           const Goal& goal,
                                                           const Deadline& deadline) {
  auto made = std::make_unique<ImportanceFunction>(layout, rough, goal);
  ImportanceFunction& self = *made;
  self.enter_epoch(0);
  OutageApproximation& usual = *self.epochs_.front();
  const TimeGrid& grid = usual.grid;
  for (const NodeId part : self.parts_) self.chances_[part] = peak(usual.profiles[part].down, grid);
  for (CutSetApproximation& block : self.blocks_) {
    if (!block.find_cuts(self.chances_, deadline)) return nullptr;
    self.chances_[block.node()] = peak(usual.profiles[block.node()].down, grid);
  }
  usual.combine(self.blocks_);

  const Profile profile = self.usual_profile();
  const double down = profile.down[grid.last()];
  const double rate = profile.rate[grid.last()];
  self.time_weight_ = goal.counts == Counts::time || goal.counts == Counts::both ? 1 : 0;
  self.event_weight_ =
      goal.counts == Counts::both ? (rate > 0 ? down / rate : 0) : 1 - self.time_weight_;
  if (goal.prices) std::tie(self.time_weight_, self.event_weight_) = *goal.prices;
  const double activity = usual.rates.total;
  // In the long run, level 0 is worth what the time between two ordinary events adds.
  const double least = goal.mission < never ? self.weigh(profile, 0)
                       : activity > 0
                           ? (self.time_weight_ * down + self.event_weight_ * rate) / activity
                           : 0;
  self.least_importance_ = std::max(least, least_importance);
  if (goal.mission == never) self.baseline_ = profile;

  const double horizon = goal.mission < never ? goal.mission : grid.end();
  const double events = 1 + activity * horizon;
  const bool is_chance = goal.counts == Counts::first_event || goal.counts == Counts::final_state;
  const double most = is_chance ? 1
                                : self.time_weight_ * horizon * (goal.is_stock ? events : 1) +
                                      self.event_weight_ * events;
  self.top_ = std::max(0, std::ilogb(most) - std::ilogb(self.least_importance_)) + 1;
  return made;
}

/// Demands come at their rate while the shelf is empty, and each waits its time.
Profile ImportanceFunction::of_stock(const Stockout& stockout) const {
  Profile profile;
  for (std::size_t bin = 0; bin < usual_->grid.size; ++bin) {
    profile.rate[bin] = usual_->rates.demands[goal_.subject] * stockout.chance[bin];
    profile.down[bin] = profile.rate[bin] * stockout.wait[bin];
    // Only one of the demands that a stock-out holds up is the first.
    if (goal_.counts == Counts::first_event)
      profile.rate[bin] /= 1 + usual_->rates.demands[goal_.subject] * stockout.wait[bin];
  }
  return profile;
}

Profile ImportanceFunction::usual_profile() {
  if (goal_.is_stock) return of_stock(usual_->stockouts[goal_.subject]);
  Profile profile = usual_->profiles[goal_.subject];
  add_common_shocks(profile, nullptr);
  return profile;
}

void ImportanceFunction::update_parts(const SystemSimulator& simulator) {
  for (const std::size_t id : usual_->stocks_in_order) {
    const auto& source = spec_->stocks[id].from;
    stockouts_[id] =
        usual_->stocks[id].from(simulator, source ? &stockouts_[*source] : nullptr, elapsed_);
  }
  conditions_.read(simulator, *usual_,
                   goal_.is_stock ? std::nullopt : std::optional(goal_.subject));
  changes_with_time_ =
      conditions_.knows_times() || !spec_->phases.empty() || goal_.counts == Counts::final_state ||
      std::ranges::any_of(usual_->stocks,
                          [&](const auto& stock) { return stock.knows_times(simulator); });
  for (const NodeId id : parts_) {
    const PartCondition* const condition = conditions_.unusual(id);
    if (condition == nullptr) continue;
    const Part& part = spec_->parts[id];
    const auto& switch_part = part.switch_over.part;
    changed_[id] =
        usual_->parts[id].profile(*condition, part.stock ? &stockouts_[*part.stock] : nullptr,
                                  switch_part ? &present_[*switch_part]->down : nullptr);
    present_[id] = &changed_[id];
  }
}

void ImportanceFunction::update_blocks(std::vector<const Profile*>& present,
                                       std::vector<Profile>& changed,
                                       const SystemSimulator* simulator) const {
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const NodeId node = blocks_[i].node();
    const CutSetApproximation::Inputs inputs{
        usual_->grid, usual_->profiles, usual_->cut_sums[i], present,
        simulator != nullptr ? conditions_.reserves() : usual_->reserves};
    if (!blocks_[i].is_affected(inputs) && (simulator == nullptr || simulator->works(node)))
      continue;
    changed[node] = blocks_[i].profile(inputs, simulator);
    present[node] = &changed[node];
  }
}

/// Parts that one shock strikes go down together, which no product of their chances shows.
void ImportanceFunction::add_common_shocks(Profile& profile, const SystemSimulator* simulator) {
  const TimeGrid& grid = usual_->grid;
  for (const std::size_t id : common_shocks_) {
    const Shock& shock = spec_->shocks[id];
    struck_ = present_;
    Curve window{};
    for (const NodeId part : shock.parts) {
      if (present_[part] == nullptr) continue;
      const FailureApproximation& rough = usual_->parts[part];
      const int out =
          simulator != nullptr ? spec_->parts[part].count - simulator->sound_units(part) : 0;
      const double at_first = rough.chance_after_shock(out, shock.probability);
      const double later = rough.chance_after_shock(0, shock.probability);
      Profile& after = changed_by_shock_[part] = *present_[part];
      for (std::size_t bin = 0; bin < grid.size; ++bin) {
        const bool is_weak = present_[part]->down[bin] > 2 * usual_->profiles[part].down[bin];
        after.down[bin] = std::max(after.down[bin], is_weak ? at_first : later);
        window[bin] = std::max(window[bin], rough.window()[bin]);
      }
      struck_[part] = &after;
    }
    update_blocks(struck_, changed_by_shock_, simulator);
    const double rate = 1 / shock.every.mean();
    for (std::size_t bin = 0; bin < grid.size; ++bin) {
      const double harm =
          std::max(0.0, struck_[goal_.subject]->down[bin] - present_[goal_.subject]->down[bin]);
      profile.rate[bin] += rate * harm;
      profile.down[bin] += std::min(1.0, rate * window[bin]) * harm;
    }
  }
}

double ImportanceFunction::weigh(const Profile& profile, double now) const {
  const TimeGrid& grid = usual_->grid;
  if (goal_.counts == Counts::final_state) {
    std::size_t bin = grid.last();
    while (bin > 0 && grid.start[bin] > goal_.mission - now) --bin;
    return profile.down[bin];
  }
  const auto gain = [&](std::size_t bin) {
    return time_weight_ * std::max(0.0, profile.down[bin] - baseline_.down[bin]) +
           event_weight_ * std::max(0.0, profile.rate[bin] - baseline_.rate[bin]);
  };
  double sum = 0;
  for (std::size_t bin = 0; bin < grid.size; ++bin) sum += gain(bin) * grid.width[bin];
  const double beyond = goal_.mission < never ? goal_.mission - now : conditions_.latent_for();
  if (gain(grid.last()) > 0) sum += gain(grid.last()) * std::max(0.0, beyond - grid.end());
  return goal_.counts == Counts::first_event ? std::min(sum, 1.0) : sum;
}

Profile ImportanceFunction::profile_of(const SystemSimulator& simulator, double now) {
  enter_epoch(now);
  update_parts(simulator);

  Profile profile;
  if (goal_.is_stock) {
    profile = of_stock(stockouts_[goal_.subject]);
    const auto waiting = static_cast<double>(simulator.inventory().backorders(goal_.subject));
    const double wait = waiting > 0 ? usual_->stocks[goal_.subject].present_wait(simulator) : 0;
    for (std::size_t bin = 0; bin < usual_->grid.size; ++bin) {
      profile.down[bin] += waiting * usual_->grid.covered(bin, wait);
    }
  } else {
    update_blocks(present_, changed_, &simulator);
    profile = *present_[goal_.subject];
    add_common_shocks(profile, &simulator);
  }
  return profile;
}

void ImportanceFunction::take_as_usual(const SystemSimulator& simulator, double weight) {
  baseline_ = profile_of(simulator, 0);
  // What is down from the start may well stay so, and then nothing about it is rare.
  weight_of_run_ = goal_.is_reached(simulator) ? 0 : weight;
}

/// The approximations may overlook a way in which a part matters. So the failures of each part
/// count as if they brought a fair share of the measure, and those of a part that seldom fails are
/// met.
double ImportanceFunction::defensive_ratio(const SystemSimulator& simulator, double now) const {
  constexpr double defensive_share = 0.25;
  const double window = goal_.mission == never                ? 1 / usual_->rates.total
                        : goal_.counts == Counts::final_state ? goal_.mission - now + elapsed_
                                                              : goal_.mission;
  double greatest = 0;
  for (const NodeId id : suspects_) {
    const int count = spec_->parts[id].count;
    const double failures = count * usual_->rates.parts[id].total() * window;
    if (simulator.sound_units(id) < count && failures > 0)
      greatest = std::max(greatest, 1 / failures);
  }
  // Near the end, the ordinary failures are as unlikely as any, and no more suspect.
  const double ordinary =
      goal_.counts == Counts::final_state ? std::min(1.0, usual_->rates.total * window) : 1;
  return defensive_share * greatest * ordinary /
         static_cast<double>(std::max<std::size_t>(suspects_.size(), 1));
}

int ImportanceFunction::level(const SystemSimulator& simulator, double now) {
  const Profile profile = profile_of(simulator, now);
  const bool is_reached = goal_.is_reached(simulator);
  if (is_reached && goal_.counts == Counts::first_event) return top_;
  // The failure that has just been counted must have had its copies.
  const bool counts_it = is_reached && goal_.counts != Counts::final_state;
  const double importance = weigh(profile, now) + (counts_it ? event_weight_ : 0);
  const double ratio =
      std::max(weight_of_run_ * importance / least_importance_ + (goal_.mission == never ? 1 : 0),
               weight_of_run_ > 0 ? defensive_ratio(simulator, now) : 0);
  const int most = goal_.counts == Counts::first_event ? top_ - 1 : top_;
  const double weighted =
      phase_weights_.empty() ? ratio : ratio * phase_weights_[simulator.structure().phase()];
  return weighted >= 1 ? std::min(std::ilogb(weighted), most) : 0;
}

std::string ImportanceFunction::cause() const {
  if (goal_.is_stock) return "states in which `" + spec_->stocks[goal_.subject].name + "` runs low";
  const std::string absence = conditions_.describe();
  return absence.empty() ? "states near an outage" : absence;
}

const std::vector<double>& ImportanceFunction::shares(const SystemSimulator& simulator) {
  shares_.assign(spec_->nodes(), 0);
  if (goal_.is_stock) return shares_;
  const TimeGrid& grid = usual_->grid;
  // A short and frequent outage has little chance of being under way, but may count as an event.
  const double shortest = goal_.counts == Counts::time ? 0 : grid.width[0];
  const auto note = [&](NodeId node) {
    chances_[node] = std::min(
        1.0, peak(present_[node]->down, grid) + shortest * peak(present_[node]->rate, grid));
  };
  for (const NodeId part : parts_) note(part);
  for (const CutSetApproximation& block : blocks_) note(block.node());
  shares_[goal_.subject] = 1;
  for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) {
    block->pass_on_share(chances_, simulator, shares_);
  }
  for (const NodeId part : parts_) {
    if (const auto& switch_part = spec_->parts[part].switch_over.part)
      shares_[*switch_part] += shares_[part] / 4;
  }
  return shares_;
}

}  // namespace relsim::system
