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
struct ReplicationBlock {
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

  /// For a first estimate when the pilots have run out of time: all its blocks are short.
  static Plan makeshift(const Experiment& experiment, const RunSettings& settings,
                        StreamAddress address, const Deadline& deadline);

  /// How many blocks there are, if the effort is fixed.
  [[nodiscard]] std::optional<std::uint64_t> blocks() const;
  /// The most blocks that there can be.
  [[nodiscard]] std::uint64_t block_limit() const { return blocks().value_or(~std::uint64_t{0}); }
  [[nodiscard]] const std::optional<Pace>& pace() const { return pace_; }

  ReplicationBlock run(std::uint64_t block, Replication& replication,
                       const Deadline& deadline) const;

  /// Runs the replication of this index with its events sent to `tracer`.
  void trace(Tracer& tracer, const Deadline& deadline, std::uint64_t index = 0) const;

  struct Lengths {
    double warmup;
    double horizon;
  };
  /// The lengths that hold most of the time observed in so many blocks; 0 unless in the long run.
  [[nodiscard]] Lengths typical_lengths(std::uint64_t blocks) const;
  /// Where one replication of the full length would take long, so many blocks of shorter ones come
  /// first. They give an early estimate, and are dropped when the first full one ends.
  [[nodiscard]] std::uint64_t provisional_blocks() const { return provisional_blocks_; }

 private:
  Plan(const Experiment& experiment, const RunSettings& settings, StreamAddress address);

  static constexpr Lengths until_the_end{0, std::numeric_limits<double>::infinity()};

  [[nodiscard]] bool is_long_run() const { return experiment_->span == Experiment::Span::long_run; }
  [[nodiscard]] bool grows() const { return !settings_.horizon && !settings_.replications; }
  [[nodiscard]] bool runs_packs() const;
  [[nodiscard]] ReplicationBlock run_pack(std::uint64_t block, const Deadline& deadline) const;
  [[nodiscard]] std::uint64_t first_replication(std::uint64_t block) const;
  [[nodiscard]] Lengths lengths(std::uint64_t block, std::uint64_t replication) const;
  [[nodiscard]] Lengths least_lengths(std::uint64_t block, std::uint64_t replication) const;
  [[nodiscard]] double stratum(std::uint64_t block, std::uint64_t replication) const;
  void start(Replication& replication, std::uint64_t block, std::uint64_t index) const;
  void observe(Replication& replication, double duration, Observations& sums,
               const Deadline& deadline) const;
  [[nodiscard]] double least_horizon(double memory) const;
  [[nodiscard]] StreamAddress address_of(std::uint64_t replication) const;

  const Experiment* experiment_;
  RunSettings settings_;
  StreamAddress address_;
  StreamAddress replications_address_;
  std::optional<Pace> pace_;
  std::uint64_t provisional_blocks_ = 0;
  std::uint64_t least_strata_ = 1;  ///< Replications in the first block of a dispersed experiment.
  /// A few long replications are each cut into this many nearly independent samples.
  std::uint64_t batches_ = 1;
};

}  // namespace relsim
