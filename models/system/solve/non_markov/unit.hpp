#pragma once

#include <functional>
#include <optional>

#include "models/system/solve/non_markov/cycle.hpp"

namespace relsim::system::solver {

/// The life of a unit in use, in calendar time, while `units_out` of its part are out. Nothing if
/// it does not age then.
std::optional<Law> life_in_use(const Part& part, int units_out = 0);

/// A unit on which nothing else acts, with a repairer of its own.
struct Unit {
  Traits traits;
  std::function<InstantValue(const Query&)> read;
  bool is_last_resort = false;
  // Each of these may be absent.
  /// These count by the query's time; with flows, they give the slope of that count.
  std::function<double(const Query&)> failures;
  std::function<double(std::size_t mode, const Query&)> failures_in;
  /// These two are per unit of time, for a unit that has no `Cycle`.
  std::optional<double> long_run_failures;
  std::optional<double> share_in_repair;
  std::function<double()> mean_life, life_variance;
};

Unit unchanging(Probability up);
Unit in_long_run(const Cycle& cycle);
std::optional<Unit> staying_down(const Cycle& cycle);
/// A life that nothing follows.
Unit unit_of_one_life(const Law& life);

/// In the view `first_failure`, it is followed to its own first outage. Nothing if no method
/// applies.
std::optional<Unit> unit_of(const Spec& spec, const Part& part, View view,
                            const Deadline& deadline);
/// The same for a part that is not simple, or whose crew travels.
std::optional<Unit> general_unit(const Spec& spec, const Part& part, View view,
                                 const Deadline& deadline);

/// Describes the long run of a unit whose repair waits for an inspection.
std::optional<Unit> inspected_unit(const Part& part, const Law& life, const Deadline& deadline);

}  // namespace relsim::system::solver
