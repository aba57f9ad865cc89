#pragma once

#include <cstdint>
#include <vector>

#include "models/markov/spec.hpp"
#include "sim/random/variates.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::markov {

/// All that a walk through the graph remembers. A copy goes on as the original would.
struct Position {
  StateIndex state = 0;
  double time_left = 0;  ///< Until the next transition; infinite if there is none.
};

/// Moves positions through the graph. It holds the random streams, so that they do not.
class Walker {
 public:
  /// The spec must outlive this.
  explicit Walker(const Spec& spec);

  void restart(StreamAddress address);
  void trace_to(Tracer& tracer) { tracer_ = &tracer; }
  [[nodiscard]] std::uint64_t events() const { return events_; }

  /// `now` is only for the trace.
  Position begin(double now);
  void jump(Position& position, double now, const Deadline& deadline);
  /// Draws the length of a stay that begins now.
  Position enter(StateIndex state);

 private:
  void trace(double now, StateIndex state, const std::string& detail, bool was_down);

  const Spec* spec_;
  std::vector<double> initial_sums_;
  /// For each state: a stay lasts a unit exponential draw times this, in steps rounded up.
  std::vector<double> stay_scales_;
  Variates stays_;
  Stream choices_;
  Tracer* tracer_ = nullptr;
  std::uint64_t events_ = 0;
};

/// A replication whose events are those of one Walker.
class Walk : public Replication {
 public:
  explicit Walk(const Spec& spec) : walker_(spec) {}

  [[nodiscard]] std::uint64_t events() const final { return walker_.events(); }
  void trace_to(Tracer& tracer) final { walker_.trace_to(tracer); }

 protected:
  Walker& walker() { return walker_; }

 private:
  Walker walker_;
};

}  // namespace relsim::markov
