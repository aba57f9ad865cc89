#include "sim/study/study.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "sim/run/threads.hpp"
#include "sim/study/origin.hpp"
#include "sim/study/sizing.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_results = 1'000'000;
/// The chosen design is measured in the rest.
constexpr double sizing_share_of_time = 0.8;
constexpr double first_share_of_time = 0.5;
/// Trial runs that only serve to find input errors early get this much for all points together.
/// What they leave open is found when the point is run.
constexpr double checking_share_of_time = 0.1;

Deadline deadline_for_checking(const Scenario& scenario) {
  RunSettings settings;
  try {
    settings = scenario.settings(scenario.scope());
  } catch (const InputError&) {
    // The points have values of their own, and report the error if they share it.
  }
  return Deadline::after(checking_share_of_time * settings.max_seconds);
}

Design checked_design(const Scenario& scenario, const std::vector<Parameter>& point,
                      const Deadline& deadline) {
  try {
    if (scenario.has("size")) return check_sizing(scenario, point, deadline);
    Design design = scenario.design(point, deadline);
    if (design.uncertainty) design.uncertainty->check(design.measures, deadline);
    return design;
  } catch (const InputError& error) {
    if (point.empty()) throw;
    std::vector<std::string> values;
    values.reserve(point.size());
    for (const Parameter& each : point) {
      values.push_back(fmt::format("{} = {:.10g}", each.name, each.quantity.value));
    }
    // The place must stay in front, where an editor looks for it.
    const std::string text = error.what();
    const std::size_t colon = text.find(": ");
    throw InputError(
        Place::of(text.substr(0, colon)),
        fmt::format("{} (in the sweep, at {})", text.substr(colon + 2), fmt::join(values, ", ")));
  }
}

/// Even with no time left a point takes a moment to list, and a sweep may have thousands to go.
class GracePeriod {
 public:
  explicit GracePeriod(const Deadline& deadline) : deadline_(deadline) {}

  bool is_used_up() {
    constexpr double max_seconds = 0.25;
    if (!deadline_.passed()) return false;
    double unknown = HUGE_VAL;
    start_.compare_exchange_strong(unknown, wall_seconds());
    return wall_seconds() > start_ + max_seconds;
  }

 private:
  Deadline deadline_;
  std::atomic<double> start_ = HUGE_VAL;
};

/// The work on one point, which may take several turns.
class PointWork {
 public:
  /// `deadline` ends this turn. The design is kept for later ones, so it is made by
  /// `last_deadline`.
  void advance(const Scenario& scenario, const std::vector<Parameter>& point, Sides sides,
               const Deadline& deadline, const Deadline& last_deadline) {
    if (!evaluation_ && scenario.has("size")) {
      Sized sized =
          size(scenario, point, sides, deadline.share(sizing_share_of_time), last_deadline);
      conclude_sizing_ = std::move(sized.conclude);
      evaluation_ = std::make_unique<Evaluation>(std::move(sized.design), sides);
    } else if (!evaluation_) {
      evaluation_ = std::make_unique<Evaluation>(scenario.design(point, last_deadline), sides);
    }
    finished_ = evaluation_->advance(deadline);
    result_ = evaluation_->result();
    if (conclude_sizing_) {
      result_.sizing = conclude_sizing_(result_.measures);
      result_.finished &= result_.sizing->finished;
    }
    if (!finished_) return;
    evaluation_.reset();
    conclude_sizing_ = nullptr;
    if (scenario.origin()) ++scenario.origin()->context->points_finished;
  }

  [[nodiscard]] bool has_begun() const { return !result_.measures.empty(); }
  [[nodiscard]] bool wants_more_time() const { return !finished_; }
  [[nodiscard]] bool lacks_an_estimate() const {
    return evaluation_ && std::ranges::any_of(result_.measures, [](const MeasureResult& each) {
             return !each.estimate;
           });
  }
  PointResult take_result() { return std::move(result_); }

 private:
  std::unique_ptr<Evaluation> evaluation_;
  Sized::Conclude conclude_sizing_;
  PointResult result_;
  bool finished_ = false;
};

}  // namespace

Study::Study(Scenario scenario) : scenario_(std::move(scenario)), sweep_(Sweep::read(scenario_)) {
  std::size_t results = 0;
  const Deadline deadline = deadline_for_checking(scenario_);
  for (const std::vector<Parameter>& point : sweep_.points) {
    const Design design = checked_design(scenario_, point, deadline);
    if (results == 0) {
      settings_ = design.settings;
      notes_ = design.notes();
    }
    results = std::max(results, design.measures.size() * sweep_.points.size());
    if (results <= max_results) continue;
    scenario_.fields(design.scope)["sweep"].fail_at_key(fmt::format(
        "the points times their measures pass the limit of {}; take fewer", max_results));
  }
}

ScenarioResult Study::run(Sides sides, const Deadline& deadline) const {
  const double start = wall_seconds();
  std::vector<PointWork> work(sweep_.points.size());
  GracePeriod grace_period(deadline);
  // What a quick point leaves of its share goes to those after it, and then to the next round.
  const auto run_round = [&](bool (PointWork::*takes_part)() const, const Deadline& end) {
    std::vector<std::size_t> open;
    for (std::size_t point = 0; point < work.size(); ++point) {
      if ((work[point].*takes_part)()) open.push_back(point);
    }
    for_each_in_parallel(open.size(), [&](std::size_t turn) {
      if (open[turn] > 0 && grace_period.is_used_up()) return;
      const double share = std::min(1.0, thread_count() / static_cast<double>(open.size() - turn));
      work[open[turn]].advance(scenario_, sweep_.points[open[turn]], sides, end.share(share),
                               deadline);
    });
    return open.size();
  };
  // Points that need more than their share for any estimate get it before others gain precision.
  // A search or an exact solution cannot go on in a later round, so for those nothing is held back.
  if (std::ssize(work) > thread_count() && sides != Sides::exact_only && !scenario_.has("size")) {
    std::size_t points =
        run_round(&PointWork::wants_more_time, deadline.share(first_share_of_time));
    for (std::size_t before = points + 1; points > 0 && points < before;) {
      before = std::exchange(
          points, run_round(&PointWork::lacks_an_estimate, deadline.share(first_share_of_time)));
    }
  }
  while (run_round(&PointWork::wants_more_time, deadline) > 0 && !deadline.passed()) {
  }

  ScenarioResult result{.file = scenario_.file(),
                        .title = scenario_.title(),
                        .time_unit = scenario_.time_unit().name,
                        .confidence = settings_.confidence,
                        .swept = sweep_.names,
                        .seconds = wall_seconds() - start,
                        .provenance = scenario_.provenance(settings_),
                        .description = scenario_.description(),
                        .descriptions = scenario_.descriptions()};
  for (PointWork& each : work) {
    if (each.has_begun()) result.points.push_back(each.take_result());
  }
  const std::size_t left_out = work.size() - result.points.size();
  if (left_out > 0) {
    result.points.back().notes.push_back(fmt::format("{} more points were not reached.", left_out));
  }
  const bool finished = left_out == 0 && std::ranges::all_of(result.points, &PointResult::finished);
  result.status = finished ? Status::done : Status::unfinished;
  return result;
}

}  // namespace relsim
