#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"
#include "sim/exact/transient.hpp"
#include "sim/exact/transient/propagator.hpp"

namespace relsim {

/// Follows the whole distribution of a small chain.
Transient follow_each_state(const Chain& chain, const Distribution& start,
                            const Deadline& deadline);

/// The dates after time 0 at which a chain jumps: a lead-in, and then one cycle again and again.
struct JumpDates {
  struct Date {
    double time;
    std::size_t jump;
  };

  std::vector<Date> lead_in;  ///< They ascend, and lie up to `start`.
  double start = 0;
  std::vector<Date> cycle;  ///< Their times count from `start`, and lie up to `period`.
  double period = 0;        ///< It is 0 if nothing repeats.
  /// Whether more dates follow `start` that form no cycle, so that nothing later is known.
  bool is_cut_short = false;
};

/// A Markov chain that also takes a step of one of several discrete chains at each date.
class CalendarChain {
 public:
  static constexpr std::size_t max_states = 20'000;

  /// What has accrued over some time.
  struct Totals {
    Weights time_spent;
    std::vector<Weights> before_jump;  ///< For each jump, the sum of the distributions it met.
  };

  CalendarChain(Chain chain, std::vector<Chain> jumps, JumpDates calendar, Distribution initial,
                const Deadline& deadline);

  /// At a date, the jump has been taken.
  Distribution at(double t);
  Totals until(double t);
  /// Returns the distribution at this time plus ever more periods.
  Distribution long_run_at(double time);
  /// These totals are per unit of time.
  const Totals& long_run();
  /// The targets must be states that are never left.
  double mean_time_to(const std::vector<bool>& targets);

  [[nodiscard]] const std::vector<Chain>& jumps() const { return jumps_; }

 private:
  using Dates = std::span<const JumpDates::Date>;
  /// The distribution at the start of a lead-in or cycle, and after as many dates as were needed.
  using Lap = std::vector<Distribution>;
  struct Position {
    double cycles;  ///< So many are complete; -1 in the lead-in.
    double time;    ///< It counts from the start of the lead-in or cycle.
    double slack;   ///< A date that is later by so little is the same instant.
  };
  /// The chain from the start of one cycle to the next, over the states that a cycle can start in.
  struct Cycles {
    Chain chain{Chain::Time::discrete};
    std::vector<StateIndex> states;
    Distribution initial;
    std::optional<Transient> course;
  };

  [[nodiscard]] Position position_of(double t) const;
  [[nodiscard]] Totals no_totals() const;
  Distribution run(Distribution states, Dates dates, double from, Position to, Totals* totals);
  Distribution run_cycle(Distribution states, Totals* totals);
  Distribution read(Lap& lap, Dates dates, Position to);
  const Distribution& after_lead_in();
  const Distribution& settled();
  /// Sets `current_` to the distribution after so many cycles, and `earlier_` to their starts' sum.
  void go_to(double count);
  Cycles& cycles();
  [[nodiscard]] double work_of_cycles(double count) const;
  [[nodiscard]] Distribution spread_out(const Distribution& over_cycle_starts) const;

  Chain chain_;
  std::vector<Chain> jumps_;
  JumpDates calendar_;
  Deadline deadline_;
  Propagator propagator_;
  Lap lead_in_, current_, settled_;
  Distribution after_lead_in_;
  double elapsed_ = 0;
  Weights earlier_;
  std::optional<Cycles> cycles_;
  std::optional<Totals> long_run_;
};

}  // namespace relsim
