#pragma once

#include <string_view>

#include "models/system/simulate/draws.hpp"
#include "models/system/simulate/layout.hpp"
#include "sim/events/calendar.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::system {

/// What every piece of the simulator works with: the time, the timers, chance and the trace.
struct Clock {
  const Layout* layout;
  Draws* draws;
  Calendar calendar;
  double now = 0;
  double origin = 0;  ///< The true time is `origin + now`.
  Tracer* tracer = nullptr;

  [[gnu::always_inline]] void set_after(Index timer, double delay) {
    calendar.set(timer, now + delay);
  }

  /// A time well above the rounding of the clock, and well below any that the model tells apart.
  [[nodiscard]] double resolution() const { return 0x1p-38 * std::max(now, layout->shortest_time); }

  /// These do nothing without a tracer.
  void trace(std::string_view subject, std::string_view event, std::string_view detail = "") const {
    if (tracer != nullptr) tracer->record(origin + now, subject, event, detail);
  }
  void trace_node(NodeId node, std::string_view event) const {
    if (tracer != nullptr) trace(node_name(node), event);
  }
  [[gnu::always_inline]] void trace_slot(Index slot, const char* event) const {
    if (tracer != nullptr) record_slot(slot, event, "");
  }
  void trace_slot(Index slot, std::string_view event, std::string_view detail) const {
    if (tracer != nullptr) record_slot(slot, event, detail);
  }

 private:
  [[gnu::cold, gnu::noinline]] void record_slot(Index slot, std::string_view event,
                                                std::string_view detail) const;
  [[nodiscard]] std::string node_name(NodeId node) const;
  [[nodiscard]] std::string slot_name(Index slot) const;
};

}  // namespace relsim::system
