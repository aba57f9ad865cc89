#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {
namespace {

constexpr std::int64_t max_items = 1 << 23;
/// A queue that grows on average does not come back from this length.
constexpr std::size_t longest_backlog = 1 << 16;
/// More than the departures of all the items that a network may hold.
constexpr std::uint64_t max_events_at_one_instant = 4 * max_items;

[[noreturn]] void fail_at_fullest(const Spec& spec, const SimulationState& state,
                                  std::string_view problem) {
  const auto fullest = std::ranges::max_element(state.stations, {}, &StationState::items);
  const Station& station =
      spec.stations[static_cast<std::size_t>(fullest - state.stations.begin())];
  throw InputError(station.place, fmt::format("at `{}`, {}", station.name, problem));
}

}  // namespace

Network::Network(const Spec& spec, bool follows_items)
    : spec_(spec),
      layout_(spec, follows_items),
      state_(layout_),
      draws_(spec),
      tallies_(spec.stations.size()) {}

void Network::start(StreamAddress address) {
  draws_.restart(address);
  state_.clear(layout_);
  for (std::size_t source = 0; source < spec_.sources.size(); ++source) {
    if (spec_.sources[source].arrivals.is_silent()) continue;
    state_.calendar.preset(layout_.slot_of_source(source), draws_.gap(source));
  }
  start_servers();
}

void Network::start_servers() {
  for (std::size_t slot = layout_.departure_slots; slot < layout_.first_phase_slot; ++slot) {
    const double life = draws_.life(layout_.station_of[slot]);
    state_.servers[layout_.server_slot(slot)].span = life;
    state_.calendar.preset(slot, life);
  }
  state_.calendar.rebuild();
  clear_tallies();
  events_ = rebased_at_event_ = 0;
  is_halted_ = false;
}

void Network::put_off(std::size_t slot, double delay) {
  state_.calendar.set(slot, state_.calendar.time_of(slot) + delay);
  if (slot < layout_.first_phase_slot) state_.servers[layout_.server_slot(slot)].span += delay;
}

void Network::put_off_clock(std::size_t station, double delay) {
  const double period = spec_.stations[station].service.mean();
  state_.stations[station].last_tick = std::fmod(delay, period) - period;
}

void Network::run(double duration, const Deadline& deadline) {
  double end = state_.now + duration;
  std::uint64_t moved_at_event = events_;
  while (true) {
    const double before = state_.now;
    handle_events(std::min(end + layout_.rounding, before + layout_.epoch));
    if (is_halted_) return;
    const bool ended = state_.calendar.next_time() > end + layout_.rounding;
    state_.now = ended ? std::max(end, state_.now) : state_.calendar.next_time();
    if (ended && state_.now < layout_.epoch) return;

    deadline.check();
    trim_backlogs();
    if (state_.now > before) moved_at_event = events_;
    if (events_ - moved_at_event > max_events_at_one_instant) {
      fail_at_fullest(spec_, state_,
                      "time stands still, since nearly all times drawn are 0; "
                      "use laws that are more often positive");
    }
    // Rebasing touches every timer and item, so a large model must earn it.
    const auto size = layout_.slots + static_cast<std::size_t>(count_items());
    if (state_.now >= layout_.epoch && events_ - rebased_at_event_ >= size / 16) {
      end -= state_.now;
      state_.rebase();
      rebased_at_event_ = events_;
    }
    if (ended) return;
  }
}

double Network::accrued_wait(const Measure& measure) const {
  double sum = 0;
  visit_waits(measure.station, [&](ItemRef item, double wait) {
    sum += !measure.source || item.source == measure.source ? wait : 0;
  });
  return sum;
}

void Network::visit_waits(std::size_t station,
                          const std::function<void(ItemRef, double)>& visit) const {
  const StationLayout& plan = layout_.stations[station];
  for (std::size_t rank = 0; rank < (plan.ranked ? spec_.ranks : 1); ++rank) {
    const Ring<Waiting>& line = state_.lines[plan.first_line + rank];
    for (std::size_t i = 0; i < line.size(); ++i) visit(line[i].item, state_.now - line[i].since);
    for (const Displaced& item : state_.displaced[plan.first_line + rank]) {
      visit(item.job.item, item.job.wait + state_.now - item.pause.since);
    }
  }
  for (const Pooled& pooled : state_.stations[station].pool)
    visit(pooled.job.item, pooled.job.wait);
  if (!layout_.holds_job(plan.first_slot)) return;
  for (std::size_t slot = plan.first_slot;
       slot < plan.first_slot + static_cast<std::size_t>(plan.servers); ++slot) {
    const Server& server = state_.servers[slot];
    const Job& job = state_.jobs[slot];
    if (state_.calendar.time_of(slot) < never) visit(job.item, job.wait);
    if (server.broken && server.turn > 0 && !server.is_blocked)
      visit(job.item, job.wait + state_.now - server.pause.since);
  }
}

double Network::items_being_served(std::size_t station, std::optional<std::size_t> source) const {
  const StationLayout& plan = layout_.stations[station];
  const StationState& here = state_.stations[station];
  if (!source) return static_cast<double>(std::min(here.items, plan.servers)) - held_items(station);
  auto count = std::ranges::count(
      here.pool, *source, [](const Pooled& each) { return std::size_t{each.job.item.source}; });
  for (std::int64_t i = 0; i < plan.servers && plan.mechanism != Mechanism::pool; ++i) {
    const std::size_t slot = plan.first_slot + i;
    count +=
        state_.calendar.time_of(slot) < never && state_.jobs[slot].item.source == source ? 1 : 0;
  }
  return static_cast<double>(count);
}

void Network::update_tallies() {
  for (std::size_t station = 0; station < tallies_.size(); ++station) updated_tally(station);
}

void Network::clear_tallies() {
  update_tallies();
  for (Tally& tally : tallies_) tally.clear();
}

void Network::tally_only(const std::vector<Measure>& measures) {
  for (StationLayout& station : layout_.stations) station.tallied = false;
  for (const Measure& measure : measures) layout_.stations[measure.station].tallied = true;
}

void Network::forget_backlog(bool wherever_long) {
  backlogged_.clear();
  for (std::size_t index = 0; index < spec_.stations.size(); ++index) {
    if (wherever_long ? !spec_.stations[index].is_bounded()
                      : spec_.overloaded(spec_.stations[index])) {
      backlogged_.push_back(index);
    }
  }
}

void Network::trim_backlogs() {
  for (const std::size_t station : backlogged_) {
    const StationLayout& plan = layout_.stations[station];
    for (std::size_t rank = 0; rank < (plan.ranked ? spec_.ranks : 1); ++rank) {
      Ring<Waiting>& line = state_.lines[plan.first_line + rank];
      if (line.size() < 2 * longest_backlog) continue;
      // A rank that keeps up can still have a long line for a while, after a large batch.
      const Station& described = spec_.stations[station];
      if (spec_.overloaded(described) && !spec_.overloaded(described, rank)) continue;
      updated_tally(station);
      for (std::size_t index = longest_backlog; index < line.size(); ++index)
        forget(station, line[index].item);
      state_.stations[station].items -= static_cast<std::int64_t>(line.size() - longest_backlog);
      line.truncate(longest_backlog);
    }
  }
}

std::int64_t Network::count_items() const {
  std::int64_t items = 0;
  for (const StationState& station : state_.stations) items += station.items;
  if (items > max_items) {
    fail_at_fullest(spec_, state_,
                    fmt::format("the items pile up beyond the {} that a simulation may hold; limit "
                                "`places` to fewer, or lower the load",
                                max_items));
  }
  return items;
}

void Network::trace(std::size_t station, std::string_view event, std::size_t source) const {
  std::string content = fmt::format("{} inside", state_.stations[station].items);
  if (spec_.stations[station].byte_capacity)
    content += fmt::format(", {:.10g} B", state_.detail.stations[station].bytes);
  tracer_->record(state_.origin + state_.now, spec_.stations[station].name,
                  fmt::format("{} {}", spec_.sources[source].name, event), content);
}

void Network::trace_server(std::size_t slot, std::string_view event) const {
  const std::size_t station = layout_.station_of[slot];
  const std::size_t number = slot - layout_.stations[station].first_slot + 1;
  tracer_->record(state_.origin + state_.now,
                  fmt::format("{}#{}", spec_.stations[station].name, number), event,
                  fmt::format("{} inside", state_.stations[station].items));
}

}  // namespace relsim::queue
