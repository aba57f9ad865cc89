#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "models/queue/simulate/rare/effective_bandwidth.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// A rare loss or wait at one server that takes its items in turn, in the terms of `tilted_bursts`.
struct BufferQuestion {
  const Station* station = nullptr;
  std::optional<std::size_t> source;
  QueueGrowth growth;
  /// Whether the event comes of the work that is held, and not of the number of items.
  bool is_by_work = false;
  bool counts_bytes = false;
  bool counts_service = false;  ///< The time limit is on the sojourn.
  double time_limit = HUGE_VAL;
  double byte_limit = HUGE_VAL;
  double work_limit = HUGE_VAL;  ///< The lower of the two.
  std::int64_t item_limit = unlimited;
  // These are as in a `Layout`.
  double epoch = 0;
  double rounding = 0;
  double resolution = 0;

  [[nodiscard]] bool counts_losses() const { return std::isinf(time_limit); }
};

/// Nothing unless the laws can be tilted, and the tilt is known to give a small variance.
std::optional<BufferQuestion> buffer_question(const Spec& spec, const Measure& measure);

}  // namespace relsim::queue
