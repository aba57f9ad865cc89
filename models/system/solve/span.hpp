#pragma once

#include <limits>

namespace relsim::system::solver {

constexpr double forever = std::numeric_limits<double>::infinity();

/// The time over which something that accrues is taken.
struct Span {
  enum class Kind {
    long_run,  ///< Its amount per unit of time.
    until,     ///< Its amount from 0 to the time.
    at,        ///< How fast it accrues at the time.
  };

  Kind kind = Kind::long_run;
  double time = forever;

  static Span until(double t) { return {Kind::until, t}; }
  static Span at(double t) { return {Kind::at, t}; }
  [[nodiscard]] bool is_long_run() const { return kind == Kind::long_run; }
};

}  // namespace relsim::system::solver
