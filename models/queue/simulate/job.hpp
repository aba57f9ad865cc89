#pragma once

#include <cstddef>
#include <cstdint>

namespace relsim::queue {

struct ItemRef {
  std::uint32_t source = 0;
  std::uint32_t record = 0;  ///< Its place among the `ItemRecord`s, in a network that keeps them.
};

/// An item in a waiting line, not yet begun.
struct Waiting {
  double since = 0;
  ItemRef item;
};

/// An item whose service has begun.
struct Job {
  double wait = 0;     ///< So far, at this station.
  double service = 0;  ///< The whole of it.
  ItemRef item;
};

/// A job held up by a breakdown or by a more urgent item.
struct Pause {
  double since = 0;
  double work_left = 0;
};

/// What an interruptible station knows of a server beside its job.
struct Server {
  Pause pause;             ///< How its job is paused while it is broken.
  std::uint64_t turn = 0;  ///< When it took its job, as a count; 0 if it has none.
  double span = 0;         ///< The whole length of its present life or repair.
  bool broken = false;
  bool is_blocked = false;  ///< Its job is finished, and cannot go on.
};

struct Displaced {
  Job job;
  Pause pause;
};

struct Pooled {
  double finish = 0;
  Job job;

  /// Puts the earliest on top of a heap.
  bool operator<(const Pooled& other) const { return finish > other.finish; }
};

struct Transit {
  std::size_t station = 0;
  ItemRef item;
};

}  // namespace relsim::queue
