#include "sim/run/execution_context.hpp"

namespace relsim {

ExecutionContext::Registration::Registration(ExecutionContext& context, Activity activity)
    : context_(&context) {
  const std::scoped_lock lock(context.mutex_);
  entry_ = context.activities_.insert(context.activities_.end(), std::move(activity));
}

ExecutionContext::Registration::~Registration() {
  const std::scoped_lock lock(context_->mutex_);
  context_->activities_.erase(entry_);
}

void ExecutionContext::keep_running_work() {
  const std::scoped_lock lock(mutex_);
  for (const Activity& activity : activities_) activity.keep();
}

std::vector<ProgressReport> ExecutionContext::progress_reports() {
  const std::scoped_lock lock(mutex_);
  std::vector<ProgressReport> all;
  for (const Activity& activity : activities_) all.push_back(activity.report());
  return all;
}

}  // namespace relsim
