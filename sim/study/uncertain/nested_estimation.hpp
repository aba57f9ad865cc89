#pragma once

#include <atomic>
#include <cmath>

#include "sim/random/sobol.hpp"
#include "sim/study/estimation.hpp"
#include "sim/study/uncertain/draw_totals.hpp"
#include "sim/study/uncertain/spread.hpp"
#include "sim/study/uncertain/tail_survey.hpp"

namespace relsim {

/// Estimates the means of a design's measures over the laws of its uncertain parameters: the model
/// is simulated at each of many draws, which are Sobol' points.
///
/// It goes in stages. Each either doubles the draws, or runs them all anew and longer. The
/// estimates are those of the last whole stage, and depend only on its draws and efforts.
class NestedEstimation final : public Estimation {
 public:
  explicit NestedEstimation(const Design& design);

  void show_precision(Simulator::PrecisionOf precision_of) override {
    precision_of_ = std::move(precision_of);
  }
  bool advance(const StopRule& enough, const Deadline& deadline) override;
  bool repeat(std::span<const Effort> effort, const Deadline& deadline) override;

  [[nodiscard]] std::optional<Estimate> estimate(std::size_t measure) const override;
  [[nodiscard]] std::string no_estimate(std::size_t measure) const override;
  [[nodiscard]] std::optional<Spread> spread(std::size_t measure) const override;

  [[nodiscard]] std::uint64_t replications() const override { return last_.replications; }
  [[nodiscard]] std::uint64_t events() const override { return last_.events; }
  /// For each measure, `blocks` is the power of 2 of a draw's effort, and `replications` the draws.
  [[nodiscard]] std::vector<Effort> effort() const override;
  [[nodiscard]] std::vector<std::string> notes() const override;

 private:
  struct Stage {
    std::vector<std::optional<int>> levels;
    std::uint64_t draws = 0;  ///< Those added so far.
    std::vector<DrawTotals> totals;
    std::uint64_t replications = 0;
    std::uint64_t events = 0;
    DrawSample sample;
  };
  struct Draw {
    std::vector<double> scores;
    double weight = 1;
    DrawResult result;
  };

  void start_anew(std::vector<std::optional<int>> levels);
  /// Both may throw OutOfTime, and then keep the draws that are done.
  void finish_stage(const Deadline& deadline);
  void run_batch(const Deadline& deadline);
  [[nodiscard]] Draw run_draw(std::uint64_t index, const Deadline& deadline) const;
  /// Returns whether there is another stage to run.
  bool plan_next_stage(const StopRule& enough);
  [[nodiscard]] std::optional<std::uint64_t> replications_of_a_draw() const;
  void report_progress();

  std::shared_ptr<const Uncertainty> uncertainty_;
  std::vector<MeasureRequest> measures_;
  RunSettings settings_;
  ExecutionContext* context_;
  DrawRunner runner_;
  ScrambledSobol points_;
  StreamAddress address_;
  Simulator::PrecisionOf precision_of_;
  std::atomic<double> precision_reached_ = HUGE_VAL;

  std::optional<TailSurvey> survey_;
  std::uint64_t draws_wanted_ = 0;
  Stage current_;
  std::vector<std::optional<Draw>> batch_;  ///< The draws that follow those of `current_`.
  Stage last_;
  std::vector<DrawTotals::Summary> summaries_;  ///< They belong to `last_`; empty before it.
};

}  // namespace relsim
