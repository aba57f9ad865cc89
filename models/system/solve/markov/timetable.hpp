#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/exact/calendar_chain.hpp"

namespace relsim::system::solver {

/// Something that takes place at a fixed time.
struct Action {
  /// They take place in this order at one instant.
  enum class Kind { shift_ends, shift_begins, phase, refill, service, inspection };

  Kind kind;
  std::size_t owner;  ///< A crew, a phase, a stock, a part, or a job for an inspection.

  bool operator==(const Action&) const = default;
  bool operator<(const Action& other) const {
    return std::pair(kind, owner) < std::pair(other.kind, other.owner);
  }
};

/// All that takes place in a module at fixed times.
class Timetable {
 public:
  /// The first time, and the time between repetitions, which is infinite if there are none.
  using Series = std::pair<double, double>;

  explicit Timetable(const Spec& spec) : spec_(&spec) {}

  void add(Action action, double first, double every) { series_[{first, every}].push_back(action); }
  void add_shifts(std::size_t crew);
  /// The phases must have fixed lengths.
  void add_phases();
  /// Works out the dates, once all has been added.
  void close();

  [[nodiscard]] bool has_dates() const { return !occasions_.empty(); }
  [[nodiscard]] const JumpDates& calendar() const { return calendar_; }
  /// Returns the actions of each jump of the calendar.
  [[nodiscard]] const std::vector<std::vector<Action>>& occasions() const { return occasions_; }
  [[nodiscard]] const std::vector<Action>& at_time_zero() const { return at_time_zero_; }
  [[nodiscard]] std::vector<Series> series() const;

 private:
  [[nodiscard]] double common_period() const;
  [[nodiscard]] std::vector<Action> resolved(std::vector<Action> actions, double time) const;

  const Spec* spec_;
  std::map<Series, std::vector<Action>> series_;
  JumpDates calendar_;
  std::vector<std::vector<Action>> occasions_;
  std::vector<Action> at_time_zero_;
};

[[nodiscard]] bool is_on_shift(const Crew& crew, double time);
/// Returns the long-run share of time that the crew is on shift.
[[nodiscard]] double share_on_shift(const Spec& spec, std::size_t crew);

}  // namespace relsim::system::solver
