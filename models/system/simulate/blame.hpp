#pragma once

#include <map>
#include <memory>
#include <vector>

#include "models/system/simulate/observable.hpp"
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// Adds up the system's time down by what began each outage. The layout must record triggers.
class OutageBlame {
 public:
  /// Has the simulator stop wherever this needs it to.
  OutageBlame(const Layout& layout, SystemSimulator& simulator);

  void start(const SystemSimulator& simulator);
  void pass(double length, const SystemSimulator& simulator);
  void clear() { totals_.clear(); }
  /// A part stands for all its copies.
  [[nodiscard]] double time_of(Measure::Owner owner, std::size_t subject) const;
  [[nodiscard]] bool has_failed() const { return !first_.empty(); }
  /// Its share in the first outage; 0 before that.
  [[nodiscard]] double share_of_first(Measure::Owner owner, std::size_t subject) const;

 private:
  using Cause = std::pair<Measure::Owner, std::size_t>;
  /// These share an outage equally. A part is given as its first copy, once for each copy.
  using Causes = std::vector<Cause>;
  struct Reserve {
    NodeId block;
    bool is_running = false;
    Causes causes;
  };

  [[nodiscard]] Causes causes_now(const SystemSimulator& simulator) const;

  const Spec* spec_;
  std::shared_ptr<const std::vector<NodeId>> parts_;  ///< Those in the system.
  std::vector<Reserve> reserves_;
  Causes present_, first_;
  bool is_down_ = false;
  std::map<Cause, double> totals_;
};

/// What a unit that is out waits for.
Delay delay_of(Index unit, const Layout& layout, const SystemSimulator& simulator);

/// Shares out the present time down by what it waits for. It is divided equally among the members
/// of a block that are down, and among the units of a part that are out.
void share_out_delay(const Layout& layout, const SystemSimulator& simulator,
                     std::span<double, delay_kinds> shares);

/// Shares out how far a reward now lies below its level with all units sound, among the parts that
/// have units out. A part is given as its first copy. `values` are those of the reward's `inputs`.
void share_out_loss(const Layout& layout, const SystemSimulator& simulator, std::size_t reward,
                    std::span<const std::size_t> inputs, std::vector<double>& values,
                    std::map<NodeId, double>& losses);

}  // namespace relsim::system
