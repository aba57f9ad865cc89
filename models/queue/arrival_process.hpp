#pragma once

#include <cstdint>
#include <optional>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// When a source's items come: `batch` at a time, with independent gaps. Ask it a question where
/// there is one, and read `gap` only to draw from the law or to compute with the whole of it.
struct ArrivalProcess {
  Law gap;  ///< The key `every`.
  std::int64_t batch = 1;

  [[nodiscard]] bool has_batches() const { return batch > 1; }
  /// Whether the batches, of whatever size, come as a Poisson process.
  [[nodiscard]] bool is_memoryless() const { return gap.exponential_rate().has_value(); }
  /// Whether the items come singly, as a Poisson process.
  [[nodiscard]] bool is_poisson() const { return !has_batches() && is_memoryless(); }
  /// Returns the time between batches if it never varies.
  [[nodiscard]] std::optional<double> period() const { return gap.constant_value(); }
  /// Whether no given instant has a positive chance of an arrival.
  [[nodiscard]] bool has_continuous_gaps() const { return !gap.has_atoms(); }
  [[nodiscard]] bool has_unbounded_gaps() const;
  /// The chance that the first batch has come by this time.
  [[nodiscard]] double chance_of_arrival_by(double time) const { return gap.cdf(time); }

  [[nodiscard]] double mean_gap() const { return gap.mean(); }
  [[nodiscard]] double batch_rate() const { return 1 / mean_gap(); }
  [[nodiscard]] double item_rate() const { return static_cast<double>(batch) / mean_gap(); }
  /// The squared coefficient of variation of a gap.
  [[nodiscard]] double gap_variability() const;
  /// The index of dispersion: the variance of a long count of items over its mean.
  [[nodiscard]] double dispersion() const;
  /// The variance of a long count of items, per unit of time.
  [[nodiscard]] double variance_rate() const;
};

}  // namespace relsim::queue
