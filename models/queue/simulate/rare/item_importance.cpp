#include "models/queue/simulate/rare/item_importance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace relsim::queue {
namespace {

/// A long line is looked at in only so many places.
constexpr std::size_t max_items_sampled = 12;

}  // namespace

void ItemImportance::note_phases() {
  const std::vector<std::uint32_t>& first = network_.layout().first_emitter;
  const std::vector<Emitter>& emitters = network_.state().detail.emitters;
  for (Goal& goal : goals_) {
    goal.weight = -goal.weight_at_event;
    for (const auto& [source, by_phase] : goal.weights) {
      for (std::size_t index = first[source]; index < first[source + 1]; ++index)
        goal.weight += by_phase[emitters[index].step];
    }
  }
}

/// Where few items come, the time that passes between events is most of a long stay.
double ItemImportance::pace() const {
  double pace = 0;
  for (const Goal& goal : goals_) {
    for (std::size_t i = 0; i < goal.stations.size() && goal.is_delay; ++i) {
      const std::size_t station = goal.stations[i];
      if (network_.state().stations[station].items > 0 &&
          2 * arrival_rates_[station] * goal.turn < 1)
        pace = std::max(pace, 1 / goal.turn);
    }
  }
  return pace;
}

/// The waiting items that the measured ones would pass, or push out.
std::int64_t ItemImportance::waiting_behind(std::size_t station, bool is_delay) const {
  const StationLayout& plan = network_.layout().stations[station];
  const SimulationState& state = network_.state();
  std::size_t items = 0;
  for (std::size_t rank = rank_at(spec_.stations[station], is_delay) + 1; rank < spec_.ranks;
       ++rank)
    items +=
        state.lines[plan.first_line + rank].size() + state.displaced[plan.first_line + rank].size();
  return static_cast<std::int64_t>(items);
}

/// In items of the mean size.
double ItemImportance::room_left(std::size_t index) const {
  const Station& station = spec_.stations[index];
  const StationDetail& here = network_.state().detail.stations[index];
  double room = HUGE_VAL;
  if (station.finite()) {
    room = static_cast<double>(std::max(here.under_way, here.on_duty) + station.places -
                               network_.state().stations[index].items);
  }
  if (station.byte_capacity)
    room = std::min(room, (*station.byte_capacity - here.bytes) / station.traffic.mean_size);
  return room + static_cast<double>(waiting_behind(index, false));
}

/// The work that the station's servers are known not to do, beyond their usual services.
double ItemImportance::stall_at(std::size_t station) const {
  constexpr std::int64_t max_servers = 64;
  const StationLayout& plan = network_.layout().stations[station];
  const bool has_timers = network_.layout().holds_job(plan.first_slot);
  if (plan.servers > max_servers || (!has_timers && mean_repairs_[station] == 0)) return 0;
  double stall = 0;
  for (std::int64_t server = 0; server < plan.servers; ++server) {
    const std::size_t slot = plan.first_slot + server;
    if (network_.state().servers[slot].broken) {
      stall +=
          network_.known_time_left(plan.first_breakdown + server).value_or(mean_repairs_[station]);
    } else if (has_timers && !spec_.stations[station].byte_capacity) {
      stall += std::max(
          0.0, network_.known_service_left(slot).value_or(0) - 2 * mean_services_[station]);
    }
  }
  return stall;
}

/// About the time that an item of the measured kind would spend behind those now at the station.
double ItemImportance::work_at(std::size_t index) const {
  const Station& station = spec_.stations[index];
  if (station.servers == unlimited) return 0;
  const SimulationState& state = network_.state();
  const StationDetail& here = state.detail.stations[index];
  const auto servers = static_cast<double>(std::max<std::int64_t>(here.on_duty, 1));
  const std::int64_t items = state.stations[index].items;
  const std::int64_t ahead = items - waiting_behind(index, true);
  if (station.bandwidth && ahead >= here.on_duty && ahead == items)
    return here.bytes / *station.bandwidth / servers;
  // While servers are free it is negative, so that the level rises as they fill.
  const double queue =
      static_cast<double>(ahead) - (measure_.traits().is_end_to_end ? 0 : servers - 1);
  return queue * turns_[index] + stall_at(index) / servers;
}

/// About the longest time that one of the items now at the station will have had when it leaves.
double ItemImportance::longest_time_at(std::size_t index) const {
  const StationLayout& plan = network_.layout().stations[index];
  const SimulationState& state = network_.state();
  const StationDetail& here = state.detail.stations[index];
  const bool is_whole = measure_.traits().is_end_to_end;
  double longest = -HUGE_VAL;
  const auto note = [&](ItemRef item, double wait, double to_come) {
    const bool counts =
        !measure_.source || spec_.sources[item.source].rank == spec_.sources[*measure_.source].rank;
    // The items of other sources have no time of birth, which makes theirs negative.
    const double time = is_whole ? state.now - state.detail.records[item.record].born : wait;
    if (counts && time + to_come > 0) longest = std::max(longest, time + to_come);
  };
  double ahead = 0;
  const double stall =
      stall_at(index) / static_cast<double>(std::max<std::int64_t>(plan.servers, 1));
  for (std::size_t rank = 0; rank < (plan.ranked ? spec_.ranks : 1); ++rank) {
    for (const Displaced& each : state.displaced[plan.first_line + rank])
      note(each.job.item, each.job.wait + state.now - each.pause.since, ++ahead * turns_[index]);
    const Ring<Waiting>& line = state.lines[plan.first_line + rank];
    for (std::size_t i = 0; i < line.size(); i += 1 + line.size() / max_items_sampled) {
      note(line[i].item, state.now - line[i].since,
           stall + (ahead + static_cast<double>(i) + 1) * turns_[index]);
    }
    ahead += static_cast<double>(line.size());
  }
  for (const Pooled& each : state.stations[index].pool) note(each.job.item, each.job.wait, 0);
  const Sharing sharing = here.sharing.at(state.now);
  for (const Pooled& each : here.shares) {
    note(each.job.item, each.job.wait + sharing.slowing,
         static_cast<double>(here.shares.size() - 1) * turns_[index]);
  }
  for (const std::size_t next : spec_.stations[index].successors) {
    const Ring<Blocked>& held = state.detail.stations[next].held_back;
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (held[i].from == index)
        note(held[i].job.item, held[i].job.wait + state.now - held[i].since, 0);
    }
  }
  const bool has_timers = network_.layout().holds_job(plan.first_slot);
  for (std::int64_t server = 0; server < plan.servers && has_timers; ++server) {
    const std::size_t slot = plan.first_slot + server;
    const Server& own = state.servers[slot];
    const Job& job = state.jobs[slot];
    if (state.calendar.time_of(slot) < never) {
      note(job.item, job.wait, is_whole ? network_.known_service_left(slot).value_or(0) : 0);
    } else if (own.broken && own.turn > 0 && !own.is_blocked) {
      note(job.item, job.wait + state.now - own.pause.since, stall);
    }
  }
  return longest;
}

double ItemImportance::log_chance(const Goal& goal) const {
  const SimulationState& state = network_.state();
  double gap = 0;
  bool is_sure = false;
  if (goal.is_delay) {
    double of_newcomer = 0;
    double longest = -HUGE_VAL;
    for (const std::size_t station : goal.stations) {
      of_newcomer += work_at(station);
      double time = longest_time_at(station);
      for (const std::size_t next : later_[station]) time += work_at(next);
      longest = std::max(longest, time);
    }
    is_sure = longest > goal.limit;
    gap = (goal.limit - std::max(of_newcomer, longest)) / goal.turn + (is_sure ? 0 : 1);
  } else {
    gap = goal.limit > 0 ? 0 : 1;
    for (const std::size_t station : goal.stations) {
      gap += goal.limit > 0 ? goal.limit - static_cast<double>(state.stations[station].items)
                            : room_left(station);
      gap -= stall_at(station) * std::min(arrival_rates_[station], 1 / mean_services_[station]);
    }
    // A station only passes through a content short of its capacity, however much more is to come.
    if (goal.limit > 0) gap = std::max(gap, 0.0);
    is_sure = goal.limit > 0 && gap == 0;
  }
  for (const auto& [station, worth] : goal.feeders) {
    gap -= worth * (static_cast<double>(state.stations[station].items) +
                    stall_at(station) * arrival_rates_[station]);
  }
  const double own = goal.weight + (gap > 0 ? -goal.decay * gap : std::log1p(-goal.decay * gap));
  // Beyond the event, the weights of the phases overrate what is to come.
  return own > 0 ? std::log1p(own) : is_sure ? 0 : own;
}

int ItemImportance::level(double counted) const {
  double most = counted > 0 ? std::log(counted) : -HUGE_VAL;
  for (const Goal& goal : goals_) most = std::max(most, log_chance(goal));
  // A whole number of items must not be rounded down to the level below.
  constexpr double rounding = 1e-6;
  const double above = most < 0 ? most / step_ : most / std::numbers::ln2;
  return static_cast<int>(std::clamp(goal_level_ + above + rounding, 0.0, 1.0 * top()));
}

double ItemImportance::size_of(int level) const {
  const bool is_once = measure_.traits().subject == MeasureTraits::Subject::first_loss;
  if (level >= goal_level_) return is_once ? 1 : std::ldexp(unit_, level - goal_level_);
  return unit_ * std::exp(-step_ * (goal_level_ - level));
}

double ItemImportance::events_ahead() const {
  double longest = 0;
  for (const Goal& goal : goals_) {
    for (const std::size_t station : goal.stations) longest = std::max(longest, stall_at(station));
  }
  return longest > 0 ? longest * spec_.activity() : 0;
}

std::string ItemImportance::cause() const {
  const Goal& goal =
      *std::ranges::max_element(goals_, {}, [this](const Goal& each) { return log_chance(each); });
  const std::size_t station = goal.stations.front();
  return (stall_at(station) > 0 ? "the long services and breakdowns at `"
                                : "the long queues at `") +
         spec_.stations[station].name + "`";
}

}  // namespace relsim::queue
