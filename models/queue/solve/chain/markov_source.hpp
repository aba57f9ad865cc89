#pragma once

#include <vector>

#include "models/queue/solve/chain/phase_type.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// The states of one of a `count` of like sources, or of one item of a population while it is
/// outside. Each is a phase with the stages of its length and of the gap under way. A chain keeps
/// only how many of the sources are in each. No move ends a phase of fixed length.
class MarkovSource {
 public:
  /// An item of a population is in no state of its source while it is in the network.
  static constexpr int inside = -1;
  struct Move {
    int to;
    double rate;
    bool sends;
  };

  /// Throws NoExact for a law that has no stages. `first` is of no weight in the long run.
  MarkovSource(const Source& source, bool is_transient);

  [[nodiscard]] int start() const { return start_; }
  /// The state in which a phase and its first gap have just begun.
  [[nodiscard]] int start_of(int phase) const { return starts_[static_cast<std::size_t>(phase)]; }
  /// How many states one source can be in at a given time in the long run, at least.
  [[nodiscard]] int states_at_a_time() const { return states_at_a_time_; }
  [[nodiscard]] const std::vector<Move>& from(int state) const {
    return moves_[static_cast<std::size_t>(state)];
  }

 private:
  [[nodiscard]] int states() const { return static_cast<int>(moves_.size()); }
  /// The last phase leads back to the first.
  void add_phase(const PhaseType& lasts, const PhaseType& gap, bool is_last, bool is_closed);

  std::vector<std::vector<Move>> moves_;
  std::vector<int> starts_;
  int start_ = 0;
  int states_at_a_time_ = 1;
};

}  // namespace relsim::queue
