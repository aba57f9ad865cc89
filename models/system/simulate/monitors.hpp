#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "models/system/simulate/blame.hpp"
#include "sim/run/up_down_watch.hpp"
#include "sim/stats/histogram.hpp"

namespace relsim::system {

/// Reads observables from a simulator as time passes. It is a plain value, to be copied with the
/// simulator.
class Monitors {
 public:
  /// Has the simulator stop wherever an observable needs it to. The layout and the observables must
  /// outlive this.
  Monitors(const Layout& layout, const std::vector<Observable>& observables, bool long_run,
           SystemSimulator& simulator);

  /// Whether `start` should be given a random `copy`.
  [[nodiscard]] bool follows_a_copy() const { return wiring_->follows_a_copy; }
  /// `copy` is from 0 to 1, and picks the copy to follow of anything that is copied.
  void start(const SystemSimulator& simulator, double copy = 0);
  /// After the simulator has run for `length`, and changed at most at the end of it.
  void pass(double length, const SystemSimulator& simulator);

  /// A level now, or what a count or an integral has gathered since `start` or `clear`.
  [[nodiscard]] double read(std::size_t observable, const SystemSimulator& simulator) const;
  /// Returns the part of a cost that was paid at instants.
  [[nodiscard]] double paid_at_instants(std::size_t observable,
                                        const SystemSimulator& simulator) const;
  /// Adds the lengths of the outages that have ended since then.
  void add_outage_lengths(std::vector<Histogram>& histograms, double weight) const;
  void clear(const SystemSimulator& simulator);

  [[nodiscard]] bool has_failed(std::size_t observable) const;
  /// Returns the node itself, or the copy of it that is followed.
  [[nodiscard]] NodeId followed(NodeId node) const;

 private:
  enum class Instrument { none, watch, meter, spell, blame, delay, loss };
  struct Watch {
    NodeId subject;
    NodeId node = 0;
    UpDownWatch watch;
  };
  /// A level that is integrated, a count that the simulator keeps, or the sum of the two.
  struct Meter {
    std::size_t observable;
    double level = 0;
    double total = 0;
    double counted_before = 0;
  };
  /// Follows the length of the present outage, or of all outages together.
  struct Spell {
    std::size_t observable;
    NodeId node = 0;
    bool is_down = false;
    double length = 0;
    double overruns = 0;
    Histogram lengths{};
  };
  struct Losses {
    std::size_t reward;
    std::map<NodeId, double> levels, totals;
  };
  struct Source {
    Instrument instrument = Instrument::none;
    std::size_t index = 0;  ///< The number of the watch, meter, spell or losses.
    std::size_t span = 0;
  };
  struct Wiring {
    const Layout* layout;
    const std::vector<Observable>* observables;
    std::vector<Source> sources;
    std::vector<std::vector<std::size_t>> reward_inputs;
    std::vector<std::size_t> integrating;  ///< The meters that have a level.
    bool follows_a_copy = false;
    bool explains = false;  ///< There are spells, blame, delays or losses to keep up.
    bool has_delays = false;
  };

  Source wire(std::size_t id, bool long_run, Wiring& wiring, SystemSimulator& simulator);
  [[nodiscard]] double level(const Observable& observable, const SystemSimulator& simulator) const;
  [[nodiscard]] double count(const Observable& observable, const SystemSimulator& simulator) const;
  [[nodiscard]] double read_unscaled(std::size_t observable,
                                     const SystemSimulator& simulator) const;
  void pass_spell(Spell& spell, double length, const SystemSimulator& simulator) const;
  void pass_explanations(double length, const SystemSimulator& simulator);

  std::shared_ptr<const Wiring> wiring_;
  double copy_ = 0;
  std::vector<Watch> watches_;
  std::vector<Meter> meters_;
  std::vector<Spell> spells_;
  std::vector<Losses> losses_;
  std::optional<OutageBlame> blame_;
  std::array<double, delay_kinds> delay_shares_{}, delay_totals_{};
};

}  // namespace relsim::system
