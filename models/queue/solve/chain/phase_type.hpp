#pragma once

#include <string>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// A time as a walk through exponential stages, which always starts in stage 0.
class PhaseType {
 public:
  static constexpr int done = -1;
  struct Move {
    int to;  ///< A stage, or `done`.
    double rate;
  };

  /// A time that never ends.
  PhaseType() : moves_(1) {}
  /// Throws NoExact, naming `what`, unless the law is exponential, Erlang or a mixture of those.
  PhaseType(const Law& law, const std::string& what);

  [[nodiscard]] int stages() const { return static_cast<int>(moves_.size()); }
  [[nodiscard]] const std::vector<Move>& from(int stage) const {
    return moves_[static_cast<std::size_t>(stage)];
  }

 private:
  std::vector<std::vector<Move>> moves_;
};

/// The number of ways to deal so many like things into so many kinds.
double multisets(double things, double kinds);

}  // namespace relsim::queue
