#include <algorithm>

#include "models/queue/simulate/network.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::queue {
namespace {

void redraw_timer(Variates& variates, double now, double& end, double& length, Stream& stream) {
  const double age = length - (end - now);
  const auto drawn = draw_beyond(variates, age, stream);
  if (!drawn) return;
  length = *drawn;
  end = now + (length - age);
}

}  // namespace

void Network::redraw_pool(std::size_t station, Stream& stream) {
  std::vector<Pooled>& pool = state_.stations[station].pool;
  for (Pooled& pooled : pool) {
    redraw_timer(draws_.services(station), state_.now, pooled.finish, pooled.job.service, stream);
  }
  std::make_heap(pool.begin(), pool.end());
  state_.calendar.preset(layout_.stations[station].first_slot, pool.front().finish);
}

void Network::redraw(std::vector<double>& lengths, Stream& stream) {
  const auto redraw_slot = [&](std::size_t slot, Variates& variates, double& length) {
    double end = state_.calendar.time_of(slot);
    redraw_timer(variates, state_.now, end, length, stream);
    state_.calendar.preset(slot, end);
  };
  for (std::size_t slot = 0; slot < layout_.transit_slot; ++slot) {
    if (state_.calendar.time_of(slot) == never) continue;
    const std::size_t station = layout_.station_of[slot];
    const StationLayout& plan = layout_.stations[station];
    if (slot >= layout_.departure_slots) {
      const bool broken = state_.servers[plan.first_slot + (slot - plan.first_breakdown)].broken;
      redraw_slot(slot, broken ? draws_.repairs(station) : draws_.lives(station), lengths[slot]);
    } else if (plan.mechanism == Mechanism::pool) {
      redraw_pool(station, stream);
    } else if (plan.mechanism != Mechanism::clock) {
      redraw_slot(slot, draws_.services(station), state_.jobs[slot].service);
    }
  }
  for (std::size_t source = 0; source < layout_.sources.size(); ++source) {
    const std::size_t slot = layout_.slot_of_source(source);
    redraw_slot(slot, draws_.gaps(source), lengths[slot]);
  }
  state_.calendar.rebuild();
}

}  // namespace relsim::queue
