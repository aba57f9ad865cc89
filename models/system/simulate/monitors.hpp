#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "models/system/simulate/system_simulator.hpp"
#include "sim/run/up_down_watch.hpp"

namespace relsim::system {

/// One column of an experiment: a thing that is observed of the simulator.
struct Observable {
  // clang-format off
  enum class Kind {
    // Levels: the state at an instant, or its integral over time.
    one, up, down, unready, reward, busy_share, backorders, on_hand,
    // Counts.
    failures, unit_failures, demands, shortages,
    // Whether, by then.
    has_failed, has_not_failed, was_short,
    /// The rate at which a first failure would happen now.
    failure_rate,
  };
  // clang-format on

  Kind kind = Kind::one;
  std::size_t subject = 0;
  /// When it is read in a mission. For `unready`, how long the node must have been up.
  double time = 0;
  /// In a mission: a level is integrated up to `time`, not read at that instant.
  bool integrated = false;

  bool operator==(const Observable&) const = default;
};

/// Reads observables from a simulator as time passes. It is a plain value, to be copied with the
/// simulator.
class Monitors {
 public:
  /// Has the simulator stop wherever an observable needs it to. The observables must outlive this.
  Monitors(const Spec& spec, const std::vector<Observable>& observables, bool long_run,
           SystemSimulator& simulator);

  void start(const SystemSimulator& simulator);
  /// After the simulator has run for `length`, and changed at most at the end of it.
  void pass(double length, const SystemSimulator& simulator);

  /// A level now, or what a count or an integral has gathered since `start` or `clear`.
  [[nodiscard]] double read(std::size_t observable, const SystemSimulator& simulator) const;
  void clear(const SystemSimulator& simulator);

  [[nodiscard]] bool has_failed(std::size_t observable) const;

 private:
  /// A level that the watches do not follow, or a count that the simulator keeps.
  struct Meter {
    std::size_t observable;
    double level = 0;
    double total = 0;
  };
  struct Source {
    std::size_t index = 0;  ///< The number of the watch or the meter.
    std::size_t span = 0;
  };
  struct Wiring {
    const Spec* spec;
    const std::vector<Observable>* observables;
    bool long_run;
    std::vector<NodeId> watched;
    std::vector<Source> sources;
    std::vector<std::vector<std::size_t>> reward_inputs;
  };

  [[nodiscard]] double level(const Observable& observable, const SystemSimulator& simulator) const;

  std::shared_ptr<const Wiring> wiring_;
  std::vector<UpDownWatch> watches_;
  std::vector<Meter> integrals_;
  std::vector<Meter> counts_;
};

}  // namespace relsim::system
