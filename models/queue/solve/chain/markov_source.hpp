#pragma once

#include <vector>

#include "models/queue/solve/chain/phase_type.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// The states of one of a `count` of like sources, or of one item of a population while it is
/// outside. Each is a phase with the stages of its length and of the gap under way. A chain keeps
/// only how many of the sources are in each.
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
  /// The state in which a gap of the first phase has just begun.
  [[nodiscard]] static int restart() { return 0; }
  [[nodiscard]] int states() const { return static_cast<int>(moves_.size()); }
  [[nodiscard]] const std::vector<Move>& from(int state) const {
    return moves_[static_cast<std::size_t>(state)];
  }

 private:
  /// The last phase leads back to the first.
  void add_phase(const PhaseType& lasts, const PhaseType& gap, bool is_last, bool is_closed);

  std::vector<std::vector<Move>> moves_;
  int start_ = 0;
};

}  // namespace relsim::queue
