#include "sim/run/workplace.hpp"

namespace relsim {

Workplace::Presence::Presence(Workplace& workplace, Activity activity) : workplace_(&workplace) {
  const std::scoped_lock lock(workplace.mutex_);
  entry_ = workplace.activities_.insert(workplace.activities_.end(), std::move(activity));
}

Workplace::Presence::~Presence() {
  const std::scoped_lock lock(workplace_->mutex_);
  workplace_->activities_.erase(entry_);
}

void Workplace::keep_running_work() {
  const std::scoped_lock lock(mutex_);
  for (const Activity& activity : activities_) activity.keep();
}

std::vector<Gauge> Workplace::gauges() {
  const std::scoped_lock lock(mutex_);
  std::vector<Gauge> all;
  for (const Activity& activity : activities_) all.push_back(activity.gauge());
  return all;
}

}  // namespace relsim
