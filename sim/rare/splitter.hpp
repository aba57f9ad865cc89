#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <vector>

#include "sim/rare/level_counts.hpp"
#include "sim/rare/splitting_factors.hpp"

namespace relsim {

class WorkExhausted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "a pilot ran out of work"; }
};

/// Multilevel splitting by RESTART (Villén-Altamirano), as a replication like any other.
///
/// A path that climbs to a level with more copies starts the missing ones. Each *retrial* ends when
/// it falls below the level that it was started for, and all that is seen at a level is divided by
/// that level's copies.
///
/// A rare step would start its retrials in one rare burst. So they are started all along the path
/// instead, at the same mean rate, from *probes*: tries in which an event is forced or the choices
/// are biased. A step with a chance of one in a million then costs no more than one in ten.
class Splitter : public Replication {
 public:
  Splitter(const RareEventMethod& method, std::unique_ptr<Path> path,
           std::shared_ptr<const SplittingFactors> factors);

  void start(StreamAddress address) override;
  void start_in_stratum(StreamAddress address, double stratum) override;
  void warm_up(double duration, Observations& unused, const Deadline& deadline) override;
  /// Retrials that start within the duration run to their own end, even beyond it. Cutting them off
  /// would lose climbs that no later stretch makes up for.
  void advance(double duration, const Deadline& deadline) override;
  void collect(Observations& sums) override;
  [[nodiscard]] std::uint64_t events() const override { return path_->events(); }
  void trace_to(Tracer& /*tracer*/) override {}

  /// Where early failures are counted apart, the early phase lasts this much beyond the warm-up.
  void prolong_early_phase(double duration) { longer_early_phase_ = duration; }

  /// For a pilot: runs unobserved, and starts a new life whenever one ends.
  void skip(double duration, const Deadline& deadline);
  /// For a pilot: counts what happens at each level, and throws WorkExhausted past `max_work`.
  void count_into(LevelCounts& counts, std::uint64_t max_work);
  /// Events, and steps that made none, over all replications.
  [[nodiscard]] std::uint64_t work() const { return steps_ + earlier_work_ + events(); }

  /// Where early failures are counted apart, each replication averages the attempts that so many
  /// lives take to outlast the warm-up. They run at plain speed, and cost little.
  static constexpr int lives_averaged = 16;

 private:
  void poll();
  void outlive_warm_up();
  void leave_start();
  double follow(int floor, double duration, std::size_t place);
  void observe(int level, double weight, double last_weight);
  void rise(int from, int to, std::size_t place);
  void probe_event(int level, double pace, std::size_t place);
  void probe_choices(int level, double duration, double share, std::size_t place);
  void adopt(int from, double rate, std::size_t place);
  bool start_retrials(int from, int to, double retrials, std::size_t place);
  [[nodiscard]] double weight(int level) const { return scale_ / factors_->copies(level); }

  std::unique_ptr<Path> path_;
  std::shared_ptr<const SplittingFactors> factors_;
  RareEventMethod::Life life_;
  std::size_t rare_column_;
  std::size_t time_column_;  ///< The time up, where a life is measured.
  std::vector<double> sums_;
  Stream stream_;
  const Deadline* deadline_ = nullptr;
  bool just_started_ = false;

  /// A burst of more retrials than this is run as so many, each of more weight.
  double largest_burst_;
  double scale_ = 1;  ///< The extra weight of the retrial now running.

  double warmup_ = 0;
  double longer_early_phase_ = 0;
  double attempts_ = 1;      ///< The lives that were started until one outlasted the warm-up.
  double attempt_time_ = 0;  ///< The time that they all took.

  LevelCounts* counts_ = nullptr;
  std::uint64_t max_work_ = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t steps_ = 0;
  std::uint64_t earlier_work_ = 0;
};

}  // namespace relsim
