#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "models/system/solve/markov/chance.hpp"
#include "sim/random/law.hpp"

namespace relsim::system::solver {

/// A time as a run of exponential phases: an Erlang law, zero, a mixture of such, or a sum of two.
class Phases {
 public:
  /// This stands in place of a phase once the time is over.
  static constexpr int over = -1;

  static std::optional<Phases> of(const Law& law);
  /// A time that never ends.
  static Phases endless();
  /// Returns the sum of two times, neither of which is a sum itself.
  [[nodiscard]] Phases followed_by(const Phases& second) const;

  [[nodiscard]] int first(Chance& chance) const { return enter(first_, chance); }
  [[nodiscard]] int after(int phase, Chance& chance) const {
    return at(phase).next == second_time ? enter(second_, chance) : at(phase).next;
  }
  /// Whether the time is surely over after this phase.
  [[nodiscard]] bool is_last(int phase) const { return at(phase).next == over; }
  [[nodiscard]] double rate(int phase) const { return at(phase).rate; }
  [[nodiscard]] int size() const { return static_cast<int>(phases_.size()); }
  [[nodiscard]] bool is_single() const { return phases_.size() <= 1; }

  /// Returns the phases that a time which is no sum may be in if it has lasted so long, with their
  /// probabilities.
  [[nodiscard]] std::vector<std::pair<int, double>> at_age(double age) const;

 private:
  /// This stands in place of a phase where the second time of a sum begins.
  static constexpr int second_time = -2;

  struct Phase {
    double rate;
    int next;
  };
  struct Entrance {
    std::vector<int> phases;
    std::vector<double> shares;
  };

  [[nodiscard]] const Phase& at(int phase) const {
    return phases_[static_cast<std::size_t>(phase)];
  }
  [[nodiscard]] int enter(const Entrance& entrance, Chance& chance) const {
    const int phase = entrance.phases[chance.pick(entrance.shares)];
    return phase == second_time ? enter(second_, chance) : phase;
  }
  bool add(const Law& law, double share);

  std::vector<Phase> phases_;
  Entrance first_, second_;
};

}  // namespace relsim::system::solver
