// The epochs of a mission, in each of which the usual profiles are worked out once.
#include <algorithm>

#include "models/system/simulate/rare/importance_function.hpp"

namespace relsim::system {

void ImportanceFunction::choose_epochs() {
  /// The chances are worked out afresh this often in a mission, and as often in its prelude.
  constexpr int epochs_in_mission = 8;
  constexpr int max_halvings = 40;
  epoch_starts_ = {0};
  const auto divide = [this](double from, double to) {
    for (int i = 1; i < epochs_in_mission && to > from; ++i) {
      epoch_starts_.push_back(from + (to - from) * i / epochs_in_mission);
    }
  };
  divide(0, goal_.prelude);
  if (goal_.prelude > 0 && goal_.prelude < goal_.mission) epoch_starts_.push_back(goal_.prelude);
  if (goal_.mission < never && goal_.counts != Goal::Counts::final_state)
    divide(goal_.prelude, goal_.mission);
  // Only an outage that is under way at the end counts, so the last moments matter most.
  if (goal_.counts == Goal::Counts::final_state) {
    const TimeGrid grid(*spec_, goal_.mission);
    if (goal_.prelude == 0 && grid.end() < goal_.mission / 2) {
      quiet_until_ = epoch_starts_.emplace_back(goal_.mission - grid.end());
    }
    for (int i = 0; i < max_halvings && goal_.mission - epoch_starts_.back() > grid.width[0]; ++i) {
      epoch_starts_.push_back((epoch_starts_.back() + goal_.mission) / 2);
    }
  }
  epochs_.resize(epoch_starts_.size());
}

double ImportanceFunction::next_epoch(double now) const {
  const auto next = std::ranges::upper_bound(epoch_starts_, now);
  return next != epoch_starts_.end() ? *next : goal_.mission;
}

void ImportanceFunction::enter_epoch(double now) {
  const auto epoch = std::ranges::upper_bound(epoch_starts_, now) - epoch_starts_.begin() - 1;
  if (!epochs_[epoch]) {
    epochs_[epoch] = std::make_unique<OutageApproximation>(
        *spec_, Epoch{epoch_starts_[epoch], goal_.mission, goal_.prelude, 0, 0},
        goal_.is_stock ? std::nullopt : std::optional(goal_.subject), blocks_);
  }
  usual_ = epochs_[epoch].get();
  elapsed_ = goal_.mission < never ? now - epoch_starts_[epoch] : 0;
  for (const NodeId part : parts_) present_[part] = &usual_->profiles[part];
  for (const CutSetApproximation& block : blocks_)
    present_[block.node()] = &usual_->profiles[block.node()];
}

}  // namespace relsim::system
