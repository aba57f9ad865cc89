#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "models/queue/simulate/job.hpp"
#include "models/queue/simulate/layout.hpp"
#include "models/queue/simulate/ring.hpp"
#include "sim/events/calendar.hpp"

namespace relsim::queue {

/// A time in progress.
struct Timer {
  double end = never;
  double length = 0;  ///< The whole of it, as it was drawn.
};

/// What an item carries through the network.
struct ItemRecord {
  double born = never;  ///< It stays so unless its source's sojourns are measured.
  double size = 0;
  std::uint32_t emitter = 0;        ///< For an item of a population, the one that it is.
  std::uint32_t leg = 0;            ///< Its position on its source's `route`.
  std::uint32_t phase = 0;          ///< The phase of its station in which it arrived.
  std::uint32_t heap_position = 0;  ///< Its place among the `Impatient`, while it is one.
};

/// One of a `count` of sources, or one item of a population. Its timer is the earlier of its two.
struct Emitter {
  enum class Stage : std::uint8_t { before_first, running, inside };

  Timer gap;
  Timer phase;
  std::uint32_t source = 0;
  std::uint32_t step = 0;  ///< Its phase, or the next row of its trace.
  Stage stage = Stage::running;
};

/// A finished job that stays on its server for lack of room at the next station.
struct Blocked {
  Job job;
  double since = 0;
  std::uint32_t from = 0;
  std::uint32_t slot = 0;
};

struct Impatient {
  Timer patience;
  ItemRef item;
};

/// The clocks of a shared station, as they stood at `until`.
struct Sharing {
  double until = 0;
  double attained = 0;  ///< The service that an item has had that was there all along.
  double slowing = 0;   ///< The time that it has lost.
  double speed = 1;

  [[nodiscard]] Sharing at(double now) const {
    return {now, attained + speed * (now - until), slowing + (1 - speed) * (now - until), speed};
  }
};

struct StationDetail {
  /// The items on servers, blocked ones too. It stays 0 at a clock and at a shared station.
  std::int64_t under_way = 0;
  std::int64_t on_duty = 0;
  double bytes = 0;
  std::uint32_t phase = 0;
  std::int64_t blocked = 0;  ///< Its own items that cannot go on.
  double phase_length = 0;
  Ring<Blocked> held_back;           ///< The items of other stations that wait for its room.
  std::vector<Impatient> impatient;  ///< A heap with the earliest end on top.
  Sharing sharing;
  /// A heap of the unfinished jobs of a shared station. Each finishes at a value of `attained`, and
  /// its wait lacks the present `slowing`.
  std::vector<Pooled> shares;
};

/// A single server that takes its items in turn, so that the fate of each is known as it comes.
struct Port {
  struct Booked {
    double finish = 0;
    double wait = 0;
    double service = 0;
    double size = 0;
    std::uint32_t source = 0;

    [[nodiscard]] double served_by(double now) const {
      return std::clamp(now - (finish - service), 0.0, service);
    }
    [[nodiscard]] double waited_by(double now) const {
      return wait - std::max(0.0, finish - service - now);
    }
  };

  Ring<Booked> booked;  ///< The first few may have finished already.
  double bytes = 0;
  double last_finish = 0;
  // The times of the booked items that the tally already holds.
  double tallied_wait = 0;
  double tallied_service = 0;
};

/// The part of a network's state that only an `ItemNetwork` has.
struct ItemState {
  /// Empties it, keeping the memory.
  void clear(const Layout& layout);
  void rebase(double now);

  /// The record may hold what an earlier item left in it.
  std::uint32_t add_record() {
    if (free_records.empty()) [[unlikely]] {
      records.emplace_back();
      return static_cast<std::uint32_t>(records.size() - 1);
    }
    const std::uint32_t index = free_records.back();
    free_records.pop_back();
    return index;
  }

  std::vector<ItemRecord> records;
  std::vector<std::uint32_t> free_records;
  std::vector<Emitter> emitters;
  std::vector<StationDetail> stations;
  Ring<std::uint32_t> with_new_room;  ///< The stations whose blocked items are to be tried now.
  Port port;
};

}  // namespace relsim::queue
