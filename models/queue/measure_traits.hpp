#pragma once

namespace relsim::queue {

// clang-format off
enum class Metric {
  loss, throughput, state, busy_servers, utilization, queue_length, in_system,
  wait, sojourn, wait_offered, wait_exceeds, wait_quantile, memory,
  idle_at, in_system_at,
  abandoned, service_level, blocked, byte_loss, in_system_quantile, overflow, time_to_overflow,
  // These are a source's, from end to end.
  source_throughput, source_loss, source_sojourn, source_sojourn_exceeds, source_sojourn_quantile,
};
// clang-format on

/// What the reader, the simulator and the solvers need to know of a kind of measure.
struct MeasureTraits {
  /// What is observed: the fate of arrivals, each item's wait, the items present, the busy servers,
  /// the station's size, or its first loss after the empty start.
  enum class Subject { arrivals, waits, content, servers, size, first_loss };
  /// A share lies between 0 and 1 without being the probability of an event.
  enum class Value {
    probability,
    share,
    rate,
    mean_count,
    mean_time,
    time_quantile,
    count_quantile,
    bytes
  };

  Subject subject;
  Value value;
  bool includes_service = false;  ///< It counts items in service as well as those that wait.
  bool at_instant = false;        ///< It is taken at a given time, not in the long run.
  bool is_core = true;            ///< The methods for `core_features` were written for it.
  bool is_end_to_end = false;     ///< It follows a source's items through the whole network.

  [[nodiscard]] constexpr bool is_probability() const { return value == Value::probability; }
  [[nodiscard]] constexpr bool is_at_most_one() const {
    return is_probability() || value == Value::share;
  }
  [[nodiscard]] constexpr bool is_quantile() const {
    return value == Value::time_quantile || value == Value::count_quantile;
  }
  [[nodiscard]] constexpr bool is_mean_wait() const {
    return subject == Subject::waits && value == Value::mean_time;
  }
  [[nodiscard]] constexpr bool needs_each_wait() const {
    return subject == Subject::waits && !is_mean_wait();
  }
  /// Whether its numerator is a number of items.
  [[nodiscard]] constexpr bool counts_events() const {
    return subject == Subject::arrivals || (subject == Subject::waits && is_probability());
  }
  /// Whether it follows from the area under a count of items, as by Little's law.
  [[nodiscard]] constexpr bool is_an_area() const {
    return is_mean_wait() ||
           (subject == Subject::content && value == Value::mean_count && !at_instant);
  }
};

constexpr MeasureTraits measure_traits(Metric metric) {
  using enum MeasureTraits::Subject;
  using enum MeasureTraits::Value;
  // clang-format off
  switch (metric) {
    //                                  subject   value          service instant
    case Metric::loss:          return {arrivals, probability};
    case Metric::throughput:    return {arrivals, rate};
    case Metric::state:         return {content,  probability};
    case Metric::busy_servers:  return {servers,  mean_count};
    case Metric::utilization:   return {servers,  share};
    case Metric::queue_length:  return {content,  mean_count};
    case Metric::in_system:     return {content,  mean_count,    true};
    case Metric::wait:          return {waits,    mean_time};
    case Metric::sojourn:       return {waits,    mean_time,     true};
    case Metric::wait_offered:  return {waits,    mean_time};
    case Metric::wait_exceeds:  return {waits,    probability};
    case Metric::wait_quantile: return {waits,    time_quantile};
    case Metric::memory:        return {size,     bytes};
    case Metric::idle_at:       return {content,  probability,   false,  true};
    case Metric::in_system_at:  return {content,  mean_count,    true,   true};
    //                                            subject     value           service instant core  end to end
    case Metric::abandoned:
    case Metric::service_level:           return {arrivals,   probability,    false,  false,  false};
    case Metric::blocked:                 return {servers,    share,          false,  false,  false};
    case Metric::byte_loss:               return {arrivals,   probability,    false,  false,  false};
    case Metric::in_system_quantile:      return {content,    count_quantile, true,   false,  false};
    case Metric::overflow:                return {first_loss, probability,    false,  true,   false};
    case Metric::time_to_overflow:        return {first_loss, mean_time,      false,  false,  false};
    case Metric::source_throughput:       return {arrivals,   rate,           false,  false,  false, true};
    case Metric::source_loss:             return {arrivals,   probability,    false,  false,  false, true};
    case Metric::source_sojourn:          return {waits,      mean_time,      true,   false,  false, true};
    case Metric::source_sojourn_exceeds:  return {waits,      probability,    true,   false,  false, true};
    case Metric::source_sojourn_quantile: return {waits,      time_quantile,  true,   false,  false, true};
  }
  // clang-format on
  return {};
}

}  // namespace relsim::queue
