#include "models/queue/simulate/state.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace relsim::queue {
namespace {

/// Compares two states, with times taken relative to each one's present.
struct Comparison {
  const SimulationState& left;
  const SimulationState& right;
  double rounding;

  [[nodiscard]] bool same_span(double a, double b) const {
    return a == b || std::abs(a - b) <= rounding;
  }
  [[nodiscard]] bool same_time(double a, double b) const {
    return same_span(a - left.now, b - right.now);
  }

  bool operator()(const ItemRef& a, const ItemRef& b) const {
    if (a.source != b.source || left.detail.stations.empty()) return a.source == b.source;
    const ItemRecord& x = left.detail.records[a.record];
    const ItemRecord& y = right.detail.records[b.record];
    return x.size == y.size && x.emitter == y.emitter && x.leg == y.leg && x.phase == y.phase &&
           same_time(x.born, y.born);
  }
  bool operator()(const Emitter& a, const Emitter& b) const {
    return a.step == b.step && a.stage == b.stage && same_time(a.gap.end, b.gap.end) &&
           same_time(a.phase.end, b.phase.end);
  }
  bool operator()(const Waiting& a, const Waiting& b) const {
    return (*this)(a.item, b.item) && same_time(a.since, b.since);
  }
  bool operator()(const Blocked& a, const Blocked& b) const {
    return a.from == b.from && a.slot == b.slot && same_time(a.since, b.since) &&
           (*this)(a.job, b.job);
  }
  /// A constant patience follows from the times of arrival.
  bool operator()(const StationDetail& a, const StationDetail& b) const {
    const Sharing x = a.sharing.at(left.now);
    const Sharing y = b.sharing.at(right.now);
    const auto same_share = [&](const Pooled& one, const Pooled& other) {
      return same_span(one.finish - x.attained, other.finish - y.attained) &&
             same_span(one.job.wait + x.slowing, other.job.wait + y.slowing) &&
             (*this)(one.job.item, other.job.item);
    };
    return a.phase == b.phase && a.under_way == b.under_way && (*this)(a.held_back, b.held_back) &&
           std::ranges::equal(a.shares, b.shares, same_share);
  }
  bool operator()(const Job& a, const Job& b) const {
    return (*this)(a.item, b.item) && same_span(a.wait, b.wait);
  }
  bool operator()(const Pause& a, const Pause& b) const {
    return same_time(a.since, b.since) && same_span(a.work_left, b.work_left);
  }
  bool operator()(const Displaced& a, const Displaced& b) const {
    return (*this)(a.job, b.job) && (*this)(a.pause, b.pause);
  }
  bool operator()(const Pooled& a, const Pooled& b) const {
    return same_time(a.finish, b.finish) && (*this)(a.job, b.job);
  }
  bool operator()(const std::vector<Displaced>& a, const std::vector<Displaced>& b) const {
    return std::ranges::equal(a, b, *this);
  }
  template <class Value>
  bool operator()(const Ring<Value>& a, const Ring<Value>& b) const {
    if (a.size() != b.size()) return false;
    for (std::size_t index = 0; index < a.size(); ++index) {
      if (!(*this)(a[index], b[index])) return false;
    }
    return true;
  }

  [[nodiscard]] bool same_station(std::size_t index, const Station& station) const {
    const StationState& a = left.stations[index];
    const StationState& b = right.stations[index];
    if (a.items != b.items || !std::ranges::equal(a.pool, b.pool, *this)) return false;
    const double shift = (a.last_tick - left.now) - (b.last_tick - right.now);
    return !station.clocked() || same_span(std::remainder(shift, station.service.mean()), 0);
  }

  [[nodiscard]] bool same_server(std::size_t slot, bool holds_job) const {
    const Server& a = left.servers[slot];
    const Server& b = right.servers[slot];
    if (a.broken != b.broken || (a.turn == 0) != (b.turn == 0)) return false;
    const bool paused = a.broken && a.turn > 0 && !a.is_blocked;
    if (paused && !(*this)(a.pause, b.pause)) return false;
    const bool has_job = paused || (holds_job && left.calendar.time_of(slot) != never);
    return !has_job || (*this)(left.jobs[slot], right.jobs[slot]);
  }
};

}  // namespace

SimulationState::SimulationState(const Layout& layout)
    : calendar(layout.slots),
      stations(layout.stations.size()),
      lines(layout.lines),
      displaced(layout.lines),
      jobs(layout.departure_slots),
      servers(layout.departure_slots),
      free_slots(layout.departure_slots) {}

void SimulationState::clear(const Layout& layout) {
  now = origin = 0;
  turns = 0;
  for (std::size_t slot = 0; slot < layout.slots; ++slot) calendar.preset(slot, never);
  for (StationState& station : stations) {
    station.pool.clear();
    station = {.pool = std::move(station.pool)};
  }
  for (Ring<Waiting>& line : lines) line.truncate(0);
  for (std::vector<Displaced>& line : displaced) line.clear();
  std::ranges::fill(servers, Server{});
  std::iota(free_slots.begin(), free_slots.end(), 0);
  transit.truncate(0);
  detail.clear(layout);
}

void SimulationState::rebase() {
  calendar.rebase(now);
  for (StationState& station : stations) {
    station.tallied_until -= now;
    station.last_tick -= now;
    for (Pooled& pooled : station.pool) pooled.finish = std::max(0.0, pooled.finish - now);
  }
  for (Ring<Waiting>& line : lines) {
    for (std::size_t index = 0; index < line.size(); ++index) line[index].since -= now;
  }
  for (std::vector<Displaced>& line : displaced) {
    for (Displaced& item : line) item.pause.since -= now;
  }
  for (Server& server : servers) server.pause.since -= now;
  detail.rebase(now);
  origin += now;
  now = 0;
}

bool SimulationState::repeats(const SimulationState& earlier, const Spec& spec,
                              const Layout& layout) const {
  const Comparison same{*this, earlier, layout.rounding};
  for (std::size_t slot = layout.slots; slot-- > 0;) {
    if (!same.same_time(calendar.time_of(slot), earlier.calendar.time_of(slot))) return false;
    if (slot < layout.departure_slots && !same.same_server(slot, layout.holds_job(slot)))
      return false;
  }
  for (std::size_t index = 0; index < stations.size(); ++index) {
    if (!same.same_station(index, spec.stations[index])) return false;
  }
  return std::ranges::equal(lines, earlier.lines, same) &&
         std::ranges::equal(displaced, earlier.displaced, same) &&
         std::ranges::equal(detail.emitters, earlier.detail.emitters, same) &&
         std::ranges::equal(detail.stations, earlier.detail.stations, same);
}

}  // namespace relsim::queue
