#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "sim/stats/causes.hpp"

namespace relsim {

/// How a measure is estimated from the columns that replications add up.
struct Statistic {
  enum class Form {
    chance,    ///< Each replication adds 0 or 1 to `column`.
    mean,      ///< `column` per replication.
    ratio,     ///< `column` / `base`.
    sd,        ///< Each replication adds a value to `column`, and its square to `base`.
    quantile,  ///< `column` numbers a histogram; `level` is the probability below the quantile.
  };

  Form form = Form::mean;
  std::size_t column = 0;
  std::size_t base = 0;
  double level = 0;

  /// The range that the value cannot leave. A finite one bounds a measure that saw no event.
  double floor = 0;
  double ceiling = std::numeric_limits<double>::infinity();
  /// The measure is 1 minus the statistic. Tally the side that is usually small: down time, loss.
  bool complement = false;
  /// `column` counts events, so a run that saw none still bounds their rate.
  bool counts_events = false;
  /// The model's structure leaves nothing to chance. Without this, replications that all give 0
  /// might only have missed a rare event.
  bool certain = false;
  /// For a quantile: each value comes from a replication of its own.
  bool independent_values = false;

  /// What a run could miss; null if nothing. For a long-run quantile, an occurrence adds `column`
  /// values that may lie beyond it.
  Causes causes;
  /// If the model cannot list its causes, this says why, and becomes the estimate's doubt.
  std::optional<std::string> why_causes_unknown;

  /// A law of conservation: in the long run, the column `gap` is nothing beside the column `whole`.
  struct Balance {
    std::size_t gap;
    std::size_t whole;
    std::string failure;  ///< What it means if it is not.
  };
  std::vector<Balance> balances;
};

/// The share `part` / `whole`, between 0 and 1.
inline Statistic share_statistic(std::size_t part, std::size_t whole) {
  return {.form = Statistic::Form::ratio, .column = part, .base = whole, .ceiling = 1};
}

inline Statistic ratio_statistic(std::size_t numerator, std::size_t denominator) {
  return {.form = Statistic::Form::ratio, .column = numerator, .base = denominator};
}

inline Statistic chance_statistic(std::size_t column) {
  return {.form = Statistic::Form::chance, .column = column, .ceiling = 1};
}

inline Statistic mean_statistic(std::size_t column) {
  return {.form = Statistic::Form::mean, .column = column};
}

}  // namespace relsim
