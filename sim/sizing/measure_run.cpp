#include "sim/sizing/measure_run.hpp"

#include <algorithm>
#include <array>

namespace relsim::sizing {
namespace {

/// A long-run ratio whose event never comes has no estimate to stop at, so the number is fixed.
constexpr std::uint64_t screening_replications = 32;
/// The first leaves time for the dozen other designs of a bisection.
constexpr std::array attempt_shares_of_time{0.125, 0.5, 1.0};

/// Nothing if the run uses no rare-event method unasked, or if a plain one may never end.
std::optional<RunSettings> screening_settings(const Design& design) {
  RunSettings settings = design.settings;
  if (settings.method != Method::automatic || settings.replications) return std::nullopt;
  if (design.uncertainty || design.measures.front().derivation) return std::nullopt;
  const Simulation simulation = design.model->simulation();
  if (simulation.experiments.empty()) return std::nullopt;
  settings.method = Method::plain;
  if (simulation.experiments.front().span == Experiment::Span::long_run) {
    settings.replications = screening_replications;
  } else if (design.measures.front().kind == MeasureKind::time) {
    return std::nullopt;  // Each replication of a time to failure lasts until the event.
  }
  return settings;
}

}  // namespace

MeasureRun::MeasureRun(std::size_t measure, Design design)
    : measure_(measure), design_(std::move(design)), asked_(design_.settings) {
  if (const auto settings = screening_settings(design_)) {
    design_.settings = *settings;
    is_screening_ = true;
  }
  simulator_ = start_simulation(design_);
}

void MeasureRun::end_screening() {
  if (!is_screening_) return;
  is_screening_ = is_under_way_ = false;
  screening_events_ = simulator_->events();
  design_.settings = asked_;
  simulator_ = start_simulation(design_);
}

bool MeasureRun::advance(const StopRule& enough, const Deadline& deadline) {
  if (is_under_way_) return simulator_->advance(enough, deadline);
  const double share =
      attempt_shares_of_time.at(std::min(failed_attempts_, attempt_shares_of_time.size() - 1));
  is_under_way_ = simulator_->advance(enough, deadline.share(share));
  if (!is_under_way_) ++failed_attempts_;
  return is_under_way_;
}

std::string MeasureRun::no_estimate() const {
  return "`" + design_.measures[0].name + "` has no estimate: " + simulator_->no_estimate(0);
}

double MeasureRun::effort() const {
  // Where only parameters are drawn, a replication is a draw, which costs as much as many events.
  const double cost = design_.terms.empty() ? 32 : 1;
  return cost * static_cast<double>(simulator_->events() + simulator_->replications());
}

}  // namespace relsim::sizing
