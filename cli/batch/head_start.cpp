#include "cli/batch/head_start.hpp"

#include <algorithm>
#include <atomic>
#include <utility>
#include <vector>

#include "sim/run/threads.hpp"

namespace relsim::cli {

HeadStart::HeadStart(Batch& batch, Sides sides)
    : batch_(&batch), sides_(sides), store_of_batch_(batch.context.store) {}

HeadStart::~HeadStart() {
  if (store_) batch_->context.store = nullptr;
}

void HeadStart::prepare_turn(std::size_t scenario) {
  if (scenario >= first_untried_ && thread_count() > 1) run_from(scenario);
  if (store_) batch_->context.store = results_.contains(scenario) ? &*store_ : nullptr;
}

void HeadStart::run_from(std::size_t scenario) {
  // With so many, few threads idle at the end, and the first result still comes within a second.
  constexpr std::size_t files_per_thread = 8;
  const std::size_t max_files = files_per_thread * static_cast<std::size_t>(thread_count());
  std::vector<std::size_t> files;
  for (first_untried_ = scenario;
       first_untried_ < batch_->studies.size() && files.size() < max_files; ++first_untried_) {
    const std::optional<Study>& study = batch_->studies[first_untried_];
    // The points of a sweep keep the threads busy by themselves.
    if (study && std::cmp_less(study->points(), thread_count())) files.push_back(first_untried_);
  }
  if (files.size() < 2) return;
  if (store_of_batch_ == nullptr) batch_->context.store = &store_.emplace();
  for (const std::size_t file : files) results_[file];
  for_each_in_parallel(files.size(), [&](std::size_t i) {
    results_.at(files[i]) = attempt(*batch_->studies[files[i]]);
  });
}

std::optional<ScenarioResult> HeadStart::take(std::size_t scenario) {
  auto entry = results_.extract(scenario);
  return entry ? std::move(entry.mapped()) : std::nullopt;
}

std::optional<ScenarioResult> HeadStart::attempt(const Study& study) const {
  // A file that needs longer keeps its blocks, but starts a pilot run or an exact solution anew.
  constexpr double max_seconds = 0.1;
  constexpr double max_share_of_budget = 0.125;
  std::atomic<bool> expired = false;
  const Deadline deadline =
      Deadline::after(std::min(max_seconds, max_share_of_budget * study.settings().max_seconds))
          .cancelled_by(batch_->cancellation)
          .reporting_to(expired);
  ScenarioResult result;
  // An error comes again in the file's turn, and is reported there.
  if (deadline.passed() || !guarded(result, [&] { result = study.run(sides_, deadline); }) ||
      expired) {
    return std::nullopt;
  }
  return result;
}

}  // namespace relsim::cli
