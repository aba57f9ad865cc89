#include "models/queue/simulate/items/item_state.hpp"

#include <utility>

namespace relsim::queue {

void ItemState::clear(const Layout& layout) {
  if (!layout.follows_items) return;
  records.clear();
  free_records.clear();
  emitters.assign(layout.first_emitter.back(), {});
  stations.resize(layout.stations.size());
  for (std::size_t index = 0; index < stations.size(); ++index) {
    StationDetail& station = stations[index];
    station.held_back.truncate(0);
    station.impatient.clear();
    station.shares.clear();
    station = {.on_duty = layout.stations[index].servers,
               .held_back = std::move(station.held_back),
               .impatient = std::move(station.impatient),
               .shares = std::move(station.shares)};
  }
  with_new_room.truncate(0);
  port.booked.truncate(0);
  port = {std::move(port.booked)};
}

void ItemState::rebase(double now) {
  for (ItemRecord& record : records) record.born -= now;
  for (std::size_t i = 0; i < port.booked.size(); ++i) port.booked[i].finish -= now;
  port.last_finish -= now;
  for (Emitter& emitter : emitters) {
    emitter.gap.end -= now;
    emitter.phase.end -= now;
  }
  for (StationDetail& station : stations) {
    for (std::size_t i = 0; i < station.held_back.size(); ++i) station.held_back[i].since -= now;
    for (Impatient& each : station.impatient) each.patience.end -= now;
    const Sharing sharing = station.sharing.at(now);
    for (Pooled& share : station.shares) {
      share.finish -= sharing.attained;
      share.job.wait += sharing.slowing;
    }
    station.sharing = {.speed = sharing.speed};
  }
}

}  // namespace relsim::queue
