#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/queue/trace.hpp"
#include "sim/random/law.hpp"

namespace relsim::queue {

/// It starts a new gap and drops the one under way. An arrival at its very end still comes.
struct SourcePhase {
  std::string name;
  Law lasts;
  std::optional<Law> gap;  ///< A silent phase has none.

  /// The mean number of batches in it.
  [[nodiscard]] double mean_arrivals() const;
  /// Whether that number is exact, and not a rough figure.
  [[nodiscard]] bool has_exact_mean() const;
};

/// When a source's items come. Ask it a question where there is one, and read `gap` only to draw
/// from the law or to compute with the whole of it.
struct ArrivalProcess {
  /// The key `every`. With `phases` or a `trace` it is never drawn from, and only holds the mean
  /// time between the batches of one of the `count` sources.
  Law gap;
  std::int64_t batch = 1;
  std::optional<Law> random_batch;  ///< It has whole values, and takes the place of `batch`.
  /// So many independent sources alike. The reader merges Poisson sources into one. A source that
  /// never sends has a count of 0, and is in no station's list.
  std::int64_t count = 1;
  /// The time of the first arrival. The first phase begins then, and a trace is shifted to it.
  std::optional<Law> first;
  std::vector<SourcePhase> phases;
  std::shared_ptr<const Trace> trace;
  double repeat_every = 0;  ///< Row i of a trace comes at its time plus any multiple of this.
  /// Each of the `count` sources is one item of a `population`, whose next gap begins when it
  /// leaves the network in any way. Its phases, if any, have constant lengths.
  bool is_closed = false;

  [[nodiscard]] bool is_silent() const { return count == 0; }
  /// Whether the batches of one open source come with independent gaps of the law `gap`.
  [[nodiscard]] bool is_renewal() const {
    return count == 1 && !first && phases.empty() && !trace && !is_closed;
  }
  [[nodiscard]] bool has_batches() const { return batch > 1 || random_batch; }
  /// Whether the batches, of whatever size, come as a Poisson process.
  [[nodiscard]] bool is_memoryless() const { return is_renewal() && gap.exponential_rate(); }
  /// Whether the items come singly, as a Poisson process.
  [[nodiscard]] bool is_poisson() const { return !has_batches() && is_memoryless(); }
  /// Returns the time between the batches of a renewal source if it never varies.
  [[nodiscard]] std::optional<double> period() const {
    return is_renewal() ? gap.constant_value() : std::nullopt;
  }
  /// Whether nothing about it is left to chance.
  [[nodiscard]] bool is_deterministic() const;
  /// Whether it is a renewal source, and no given instant has a positive chance of an arrival.
  [[nodiscard]] bool has_continuous_gaps() const { return is_renewal() && !gap.has_atoms(); }
  [[nodiscard]] bool has_unbounded_gaps() const;
  /// The chance that the first batch of a renewal source has come by this time.
  [[nodiscard]] double chance_of_arrival_by(double time) const { return gap.cdf(time); }
  /// The laws of all the times that it draws.
  [[nodiscard]] std::vector<const Law*> laws() const;
  /// The mean time in which one of the sources runs through its phases, its trace or a gap.
  [[nodiscard]] double mean_cycle() const;

  [[nodiscard]] double mean_batch() const;
  [[nodiscard]] double max_batch() const;
  // The rates are those of all `count` sources. A population has them while none of it is inside.
  [[nodiscard]] double mean_gap() const { return gap.mean() / static_cast<double>(count); }
  [[nodiscard]] double batch_rate() const { return 1 / mean_gap(); }
  [[nodiscard]] double item_rate() const { return mean_batch() / mean_gap(); }
  /// The rate of items while all sources are in their busiest phase.
  [[nodiscard]] double peak_item_rate() const;
  [[nodiscard]] bool has_exact_rate() const;
  /// The squared coefficient of variation of a gap, or of one that would scatter a count as much.
  [[nodiscard]] double gap_variability() const;
  /// The index of dispersion: the variance of a long count of items over its mean.
  [[nodiscard]] double dispersion() const;
  /// The variance of a long count of items, per unit of time.
  [[nodiscard]] double variance_rate() const;
};

}  // namespace relsim::queue
