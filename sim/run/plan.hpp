#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "sim/run/experiment.hpp"
#include "sim/run/pilot.hpp"
#include "sim/run/settings.hpp"

namespace relsim {

class Memo;

/// The unit of work: a pure function of the model, the seed and the block's index.
struct Block {
  std::vector<Sample> samples;
  std::uint64_t replications = 0;
  std::uint64_t events = 0;
};

/// Which replications make up each block of an experiment, and how long they run. It does not
/// depend on the precision, so a run to a finer one begins with the blocks of a coarser one.
class Plan {
 public:
  /// Runs a pilot if the settings leave a length open. The experiment must outlive the plan.
  Plan(const Experiment& experiment, const RunSettings& settings, StreamAddress address,
       const Deadline& deadline, Memo* memo = nullptr);

  /// How many blocks there are, if the effort is fixed.
  [[nodiscard]] std::optional<std::uint64_t> blocks() const;
  /// The most blocks that there can be.
  [[nodiscard]] std::uint64_t block_limit() const { return blocks().value_or(~std::uint64_t{0}); }
  [[nodiscard]] const std::optional<Pace>& pace() const { return pace_; }

  Block run(std::uint64_t block, Replication& replication, const Deadline& deadline) const;

  /// The first replication with its events sent to `tracer`.
  void trace(Tracer& tracer, const Deadline& deadline) const;

 private:
  struct Lengths {
    double warmup;
    double horizon;
  };
  static constexpr Lengths until_the_end{0, std::numeric_limits<double>::infinity()};

  [[nodiscard]] bool is_long_run() const { return experiment_->span == Experiment::Span::long_run; }
  [[nodiscard]] bool runs_packs() const;
  [[nodiscard]] Block run_pack(std::uint64_t block, const Deadline& deadline) const;
  [[nodiscard]] std::uint64_t first_replication(std::uint64_t block) const;
  [[nodiscard]] Lengths lengths(std::uint64_t replication) const;
  [[nodiscard]] StreamAddress address_of(std::uint64_t replication) const;

  const Experiment* experiment_;
  RunSettings settings_;
  StreamAddress address_;
  StreamAddress replications_address_;
  std::optional<Pace> pace_;
  double least_horizon_ = 0;
  /// A few long replications are each cut into this many nearly independent samples.
  std::uint64_t batches_ = 1;
};

}  // namespace relsim
