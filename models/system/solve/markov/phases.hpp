#pragma once

#include <optional>
#include <vector>

#include "models/system/solve/markov/chance.hpp"
#include "sim/random/law.hpp"

namespace relsim::system::solver {

/// A time as a run of exponential phases: an Erlang law, zero, or a mixture of such.
class Phases {
 public:
  /// This stands in place of a phase once the time is over.
  static constexpr int over = -1;

  static std::optional<Phases> of(const Law& law);
  /// A time that never ends.
  static Phases endless();

  [[nodiscard]] int first(Chance& chance) const { return firsts_[chance.pick(shares_)]; }
  [[nodiscard]] int after(int phase) const { return at(phase).is_last ? over : phase + 1; }
  [[nodiscard]] double rate(int phase) const { return at(phase).rate; }
  [[nodiscard]] bool is_single() const { return phases_.size() <= 1; }

 private:
  struct Phase {
    double rate;
    bool is_last;
  };

  [[nodiscard]] const Phase& at(int phase) const {
    return phases_[static_cast<std::size_t>(phase)];
  }
  bool add(const Law& law, double share);

  std::vector<Phase> phases_;
  std::vector<int> firsts_;
  std::vector<double> shares_;
};

}  // namespace relsim::system::solver
