#pragma once

#include <optional>

#include "models/system/spec.hpp"

namespace relsim::system {

/// How a measure is observed: in the long run, up to a time, or up to the first failure.
enum class Family { long_run, mission, lifetime };

/// What the simulator, the solver and the sizing rules need to know of a kind of measure.
struct MeasureTraits {
  /// What `Measure::subject` numbers. A node is a part or block, seen as up or down.
  enum class Subject { node, part, reward, crew, stock, owner };
  enum class Counts {
    time,         ///< The time down, or the time that demands wait.
    events,       ///< The failures, or the demands that wait.
    both,         ///< A ratio of the two.
    first_event,  ///< Whether there is any; the path ends with it.
    final_state,  ///< Whether it is down at the end of the mission.
  };
  enum class Direction { unknown, rises, falls };
  /// The events that a run may meet too seldom. With `none`, no replication weighs more than
  /// another, so the interval itself allows for what was not seen.
  enum class RareCauses { none, outages, lives, shocks, levels, jobs, supply, costs };

  Subject subject;
  Family family;
  std::optional<Counts> counts;  ///< Absent if splitting does not estimate the measure.
  /// How it moves as its node is up more often, or as its stock's shelf is fuller.
  Direction with_health;
  Direction with_argument;
  RareCauses causes;
};

/// The directions are those of the measure itself, and turn round for its complement.
constexpr MeasureTraits measure_traits(Measure::Kind kind) {
  using Kind = Measure::Kind;
  using enum Family;
  using enum MeasureTraits::Subject;
  using enum MeasureTraits::Counts;
  using enum MeasureTraits::Direction;
  using enum MeasureTraits::RareCauses;
  // clang-format off
  switch (kind) {
    //                                       subject family    counts       health   argument causes
    case Kind::reliability:          return {node,   mission,  first_event, rises,   falls,   none};
    case Kind::mttf:                 return {node,   lifetime, first_event, rises,   unknown, lives};
    case Kind::life_sd:              return {node,   lifetime, {},          unknown, unknown, lives};
    case Kind::life_quantile:        return {node,   lifetime, {},          rises,   rises,   none};
    case Kind::density:
    case Kind::hazard:               return {node,   mission,  {},          unknown, unknown, none};
    case Kind::availability:         return {node,   long_run, time,        rises,   unknown, outages};
    case Kind::availability_at:      return {node,   mission,  final_state, rises,   unknown, none};
    case Kind::mean_availability:    return {node,   mission,  time,        rises,   unknown, outages};
    case Kind::interval_reliability: return {node,   long_run, {},          rises,   falls,   outages};
    case Kind::mean_up_time:         return {node,   long_run, events,      unknown, unknown, outages};
    case Kind::mean_down_time:       return {node,   long_run, both,        unknown, unknown, outages};
    case Kind::failure_frequency:    return {node,   long_run, events,      unknown, unknown, outages};
    case Kind::failures:             return {node,   mission,  events,      unknown, rises,   outages};
    case Kind::failure_frequency_at: return {node,   mission,  {},          unknown, unknown, none};
    case Kind::downtime:             return {node,   mission,  time,        falls,   rises,   outages};
    case Kind::downtime_quantile:    return {node,   mission,  {},          unknown, unknown, none};
    case Kind::downtime_exceeds:     return {node,   mission,  events,      unknown, unknown, none};
    case Kind::outage_exceeds:       return {node,   long_run, events,      unknown, falls,   outages};
    case Kind::outage_quantile:      return {node,   long_run, {},          unknown, rises,   outages};
    case Kind::unit_failures:        return {part,   mission,  {},          unknown, rises,   shocks};
    case Kind::unit_failure_rate:    return {part,   long_run, {},          unknown, unknown, shocks};
    case Kind::unit_failure_rate_at: return {part,   mission,  {},          unknown, unknown, none};
    case Kind::planned:              return {part,   mission,  {},          unknown, rises,   none};
    case Kind::planned_rate:         return {part,   long_run, {},          unknown, unknown, none};
    case Kind::reward:               return {reward, long_run, {},          unknown, unknown, levels};
    case Kind::reward_at:
    case Kind::total:                return {reward, mission,  {},          unknown, unknown, levels};
    case Kind::total_quantile:
    case Kind::total_exceeds:        return {reward, mission,  {},          unknown, unknown, none};
    case Kind::crew_wait:
    case Kind::utilization:          return {crew,   long_run, {},          unknown, unknown, jobs};
    case Kind::sufficiency:          return {stock,  mission,  first_event, unknown, falls,   none};
    case Kind::fill_rate:            return {stock,  long_run, events,      rises,   unknown, supply};
    case Kind::backorders:           return {stock,  long_run, time,        falls,   unknown, supply};
    case Kind::on_hand:              return {stock,  long_run, {},          rises,   unknown, supply};
    case Kind::stock_wait:           return {stock,  long_run, time,        falls,   unknown, supply};
    case Kind::cost:                 return {owner,  mission,  both,        unknown, rises,   costs};
    case Kind::cost_quantile:
    case Kind::cost_exceeds:         return {owner,  mission,  {},          unknown, unknown, none};
    case Kind::cost_rate:            return {owner,  long_run, both,        unknown, unknown, costs};
    case Kind::downtime_share:       return {owner,  long_run, time,        unknown, unknown, outages};
    case Kind::downtime_share_by:    return {owner,  mission,  time,        unknown, unknown, outages};
  }
  // clang-format on
  return {};
}

constexpr Family family_of(Measure::Kind kind) { return measure_traits(kind).family; }

constexpr bool is_of_a_node(Measure::Kind kind) {
  return measure_traits(kind).subject == MeasureTraits::Subject::node;
}

constexpr bool is_a_cost(Measure::Kind kind) {
  using enum Measure::Kind;
  return kind == cost || kind == cost_quantile || kind == cost_exceeds || kind == cost_rate;
}

/// Whether the measure of something copied is the sum over the copies, and not their mean.
constexpr bool sums_over_copies(Measure::Kind kind) {
  using enum Measure::Kind;
  return kind == failures || kind == failure_frequency || kind == failure_frequency_at ||
         measure_traits(kind).subject == MeasureTraits::Subject::part || is_a_cost(kind);
}

constexpr bool is_of_a_stock(Measure::Kind kind) {
  return measure_traits(kind).subject == MeasureTraits::Subject::stock;
}

}  // namespace relsim::system
