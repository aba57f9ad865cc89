#pragma once

#include <cstdint>
#include <vector>

#include "models/queue/simulate/items/item_state.hpp"
#include "models/queue/simulate/job.hpp"
#include "models/queue/simulate/layout.hpp"
#include "models/queue/simulate/ring.hpp"
#include "sim/events/calendar.hpp"

namespace relsim::queue {

struct StationState {
  std::int64_t items = 0;
  double tallied_until = 0;
  std::uint64_t ranks_waiting = 0;  ///< A bit for each rank that has an item waiting.
  double last_tick = 0;
  std::vector<Pooled> pool;
};

/// All that changes as a network runs, but for its random streams and tallies. A copy can be run on
/// from where the original stood.
struct SimulationState {
  explicit SimulationState(const Layout& layout);

  /// Empties the network and sets the clock to zero, keeping the memory.
  void clear(const Layout& layout);
  /// Makes the present the clock's zero.
  void rebase();
  /// Whether the future would repeat that of `earlier`, if nothing were left to chance.
  [[nodiscard]] bool repeats(const SimulationState& earlier, const Spec& spec,
                             const Layout& layout) const;

  double now = 0;
  double origin = 0;  ///< The time since the start at which the clock read zero.
  Calendar calendar;
  std::vector<StationState> stations;
  std::vector<Ring<Waiting>> lines;
  /// For each line, its interrupted jobs. They go before those in the line, the last one first.
  std::vector<std::vector<Displaced>> displaced;
  std::vector<Job> jobs;        ///< By departure slot.
  std::vector<Server> servers;  ///< Likewise.
  /// From each plain station's first slot on: the slots of its servers, the free ones last.
  std::vector<std::uint32_t> free_slots;
  Ring<Transit> transit;
  std::uint64_t turns = 0;
  ItemState detail;  ///< Empty unless the layout `follows_items`.
};

}  // namespace relsim::queue
