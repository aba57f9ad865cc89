// What a copy of a network may know of the times in progress, and how it draws the rest anew.
#include <algorithm>

#include "models/queue/simulate/network.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::queue {

void Network::redraw_timer(Variates& variates, double& end, double& length, Stream& stream) const {
  const double age = length - (end - state_.now);
  const auto drawn = relsim::redraw(variates, {length, age}, layout_.resolution(), stream);
  if (!drawn) return;
  length = *drawn;
  end = state_.now + (length - age);
}

void Network::redraw_slot(std::size_t slot, Variates& variates, double& length, Stream& stream) {
  double end = state_.calendar.time_of(slot);
  redraw_timer(variates, end, length, stream);
  state_.calendar.preset(slot, end);
}

void Network::redraw_servers(Stream& stream) {
  for (std::size_t slot = 0; slot < layout_.first_phase_slot; ++slot) {
    if (state_.calendar.time_of(slot) == never) continue;
    const std::size_t station = layout_.station_of[slot];
    if (slot >= layout_.departure_slots) {
      Server& server = state_.servers[layout_.server_slot(slot)];
      redraw_slot(slot, server.broken ? draws_.repairs(station) : draws_.lives(station),
                  server.span, stream);
    } else if (layout_.holds_job(slot)) {
      Job& job = state_.jobs[slot];
      if (Variates* services = services_of(station, job.item))
        redraw_slot(slot, *services, job.service, stream);
    } else if (std::vector<Pooled>& pool = state_.stations[station].pool; !pool.empty()) {
      for (Pooled& pooled : pool) {
        if (Variates* services = services_of(station, pooled.job.item))
          redraw_timer(*services, pooled.finish, pooled.job.service, stream);
      }
      std::make_heap(pool.begin(), pool.end());
      state_.calendar.preset(slot, pool.front().finish);
    }
  }
}

void Network::redraw(std::vector<double>& gaps, Stream& stream) {
  redraw_servers(stream);
  for (std::size_t source = 0; source < layout_.sources.size(); ++source) {
    if (spec_.sources[source].arrivals.is_silent()) continue;
    redraw_slot(layout_.slot_of_source(source), draws_.gaps(source), gaps[source], stream);
  }
  state_.calendar.rebuild();
}

std::optional<double> Network::known_time_left(std::size_t slot) const {
  const double end = state_.calendar.time_of(slot);
  const std::size_t station = layout_.station_of[slot];
  const bool known = slot < layout_.departure_slots
                         ? is_known(draws_.services(station), state_.jobs[slot].service)
                         : is_known(draws_.repairs(station), server_of(slot).span);
  return known && end < never ? std::optional(end - state_.now) : std::nullopt;
}

}  // namespace relsim::queue
