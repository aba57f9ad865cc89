#pragma once

#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace relsim {

/// Something that may happen too seldom for a run to meet it, and yet weigh on a measure: a long
/// repair, a stock-out, a rare branch of a law. The figures are rough bounds from the spec.
struct Cause {
  /// It completes "the run has seen too little of ...".
  std::string name;
  /// Occurrences per unit of time in the long run, and else per replication.
  double frequency = 0;
  /// What one occurrence adds to the statistic's column and to its base. For a mean or a standard
  /// deviation, `column` is the value of a replication in which it occurs.
  double column = 0;
  double base = 0;
  /// How long an occurrence lasts. A long-run replication that is shorter misses part of it.
  double duration = 0;
  /// Whether it is decided at the start and lasts for a whole long-run replication. `frequency` is
  /// then its chance, and `column` and `base` are per unit of time.
  bool is_persistent = false;
};

/// A time to one digit, for the name of a cause: 60, not 6e+01.
std::string roughly(double time);

using Causes = std::shared_ptr<const std::vector<Cause>>;

/// Gathers causes. Those of about one size become one, so that a large model has a short list.
class CauseList {
 public:
  void add(Cause cause);
  /// For a cause whose very value matters, not just its size.
  void add_apart(Cause cause);
  /// Null if there are none.
  [[nodiscard]] Causes finish() const;

 private:
  struct Entry {
    Cause merged;
    double named_frequency;  ///< The frequency of the cause whose name it bears.
  };
  std::map<std::tuple<int, int, int, bool>, Entry> entries_;
  std::vector<Cause> apart_;
};

}  // namespace relsim
