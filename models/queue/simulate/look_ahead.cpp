// Fetches the data of coming events in a large network. It changes no result, and has no branch
// that depends on the event, since a wrong guess would cost more than a needless fetch.
#include <algorithm>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

void Network::look_ahead(std::size_t fired) {
  prefetcher_.update(state_.calendar, fired);
  const auto source_at = [this, first = layout_.first_source_slot](Index stage) {
    return std::max(prefetcher_.at_stage(stage), first) - first;
  };

  const std::size_t slot = prefetcher_.at_stage(0);
  const std::size_t source = source_at(0);
  state_.calendar.prefetch(slot);
  prefetch(layout_.likely_stations[slot]);
  prefetch(layout_.station_of[std::min(slot, layout_.transit_slot - 1)]);
  prefetch(layout_.sources[source]);
  const Pools& pools = draws_.pools();
  pools.prefetch_tap(draws_.purpose_of_gaps(source));
  pools.prefetch_pool(draws_.purpose_of_gaps(source_at(1)));
  pools.prefetch_law(draws_.purpose_of_gaps(source_at(2)));

  const auto& far = layout_.likely_stations[prefetcher_.at_stage(1)];
  const auto& near = layout_.likely_stations[prefetcher_.at_stage(2)];
  const auto& imminent = layout_.likely_stations[prefetcher_.at_stage(3)];
  draws_.prefetch_router(far[0]);
  draws_.prefetch_routes(near[0]);
  prefetch(state_.jobs[std::min(slot, layout_.departure_slots - 1)]);
  state_.calendar.prefetch(layout_.stations[near[1]].first_slot);
  prefetch(state_.jobs[layout_.stations[near[1]].first_slot]);
#pragma GCC unroll 2
  for (std::size_t i = 0; i < far.size(); ++i) {
    prefetch(layout_.stations[far[i]]);
    prefetch(state_.stations[far[i]].items);
    pools.prefetch_tap(far[i]);
    pools.prefetch_pool(near[i]);
    pools.prefetch_law(imminent[i]);

    const StationLayout& plan = layout_.stations[near[i]];
    prefetch(state_.lines[plan.first_line]);
    prefetch(state_.free_slots[plan.first_slot]);
  }
  state_.lines[layout_.stations[imminent[0]].first_line].prefetch_front();
  state_.lines[layout_.stations[imminent[1]].first_line].prefetch_back();
}

}  // namespace relsim::queue
