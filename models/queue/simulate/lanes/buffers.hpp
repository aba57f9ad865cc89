#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "models/queue/simulate/tally.hpp"
#include "sim/random/variates.hpp"
#include "sim/run/pack.hpp"

namespace relsim::queue {

/// Copies of one source with one server or clock, each in a SIMD lane with a time of its own.
///
/// In a step, every lane has its departure if that comes next, and then its arrival if that comes
/// next. Items are only counted: the time that they wait in all is the area under the queue length.
class Buffers {
 public:
  /// The spec must outlive this. `states` are the numbers of items whose time is wanted.
  Buffers(const Spec& spec, const std::vector<std::int64_t>& states);

  void start(StreamAddress address);
  /// Handles every event up to and including the end of each lane's duration.
  void run(const Pack::PerLane& durations, const Deadline& deadline);
  /// Adds what a lane has seen to a tally that watches the same states, and forgets it.
  void move_to(Tally& tally, std::size_t lane);

  [[nodiscard]] std::uint64_t events() const;

 private:
  using PerLane = Pack::PerLane;

  /// The clocks go back to zero after each burst of this many steps.
  static constexpr std::size_t steps = 32;

  struct Rules {
    double capacity;
    double batch;
    double servers;   ///< None with a clock.
    double period;    ///< The time between the ticks of a clock.
    double rounding;  ///< Times that differ by no more are one instant.
  };
  /// A time during which nothing happened.
  struct Lull {
    PerLane length, items;
  };
  struct StateTime {
    std::int64_t items;
    PerLane time{};
  };

  void run_burst();
  template <bool Clocked>
  void take_step(std::size_t step, std::size_t lane, Rules rules);
  void tally_lulls();
  /// Returns whether any lane has more to do.
  bool rebase();

  alignas(64) PerLane items_{};
  PerLane now_{}, end_{}, arrival_{}, departure_{}, last_tick_{};
  PerLane arrived_{}, lost_{}, served_{}, busy_time_{}, queue_time_{};
  /// Each step is offered a fresh draw of both kinds. To drop one unseen biases nothing.
  std::array<double, steps * Pack::lanes> gaps_{}, services_{};
  std::array<Lull, 2 * steps> lulls_{};
  std::vector<StateTime> states_;
  Rules rules_;
  Variates gap_draws_, service_draws_;
  simd::InstructionSet set_ = simd::in_use();
  std::uint64_t events_moved_ = 0;
};

}  // namespace relsim::queue
