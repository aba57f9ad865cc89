#pragma once

#include <memory>
#include <optional>

#include "sim/study/evaluate.hpp"

namespace relsim::sizing {

/// The simulation of one measure of one design, which goes on when more is asked of it.
///
/// It begins with a screening run by plain simulation. A generous design sees its event very
/// seldom, and tuning a rare-event method for it can take longer than all the rest of the search,
/// which only needs to know that the event is too rare to be seen.
class MeasureRun {
 public:
  /// The design has just the one measure, which is the goal's measure of this index.
  MeasureRun(std::size_t measure, Design design);

  [[nodiscard]] std::size_t measure() const { return measure_; }
  [[nodiscard]] bool is_screening() const { return is_screening_; }
  /// Starts anew with the method that the scenario asks for.
  void end_screening();

  /// Simulates until `enough` holds. Pilot runs and the first replications cannot be stopped by
  /// effort, so until they are done it takes only a share of the time left, which grows with each
  /// attempt. Returns false if the time did not suffice.
  bool advance(const StopRule& enough, const Deadline& deadline);

  [[nodiscard]] std::optional<Estimate> estimate() const { return simulator_->estimate(0); }
  /// Why a run that had the time gives no estimate.
  [[nodiscard]] std::string no_estimate() const;
  /// The events and replications of the present method.
  [[nodiscard]] double effort() const;
  [[nodiscard]] std::uint64_t events() const { return screening_events_ + simulator_->events(); }

 private:
  std::size_t measure_;
  Design design_;
  RunSettings asked_;
  std::unique_ptr<Estimation> simulator_;
  bool is_screening_ = false;
  bool is_under_way_ = false;
  std::size_t failed_attempts_ = 0;
  std::uint64_t screening_events_ = 0;
};

}  // namespace relsim::sizing
