#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "sim/rare/path.hpp"

namespace relsim {

/// What a pilot has seen at each level. All is weighted, so that it estimates what a plain
/// simulation would see.
class LevelCounts {
 public:
  struct Level {
    double entries = 0;  ///< From below, into this level or past it.
    double squares = 0;  ///< The sum of the squared weights of those entries.
    double events = 0;
    double events_ahead = 0;  ///< As foreseen by the entries that ended here.
    double contribution = 0;  ///< To the rare column.
    double named_weight = 0;
    std::string cause;  ///< The cause of the heaviest entry that ended here.

    /// How many equal entries they are worth.
    [[nodiscard]] double effective() const { return squares > 0 ? entries * entries / squares : 0; }
  };

  explicit LevelCounts(int top) : levels_(top + 1) {}

  /// The path has just risen from `from`.
  void add_entry(int from, const Path& path, double weight) {
    for (int level = from + 1; level <= path.level(); ++level) {
      levels_[level].entries += weight;
      levels_[level].squares += weight * weight;
    }
    Level& reached = levels_[path.level()];
    reached.events_ahead += weight * path.events_ahead();
    if (weight <= 2 * reached.named_weight) return;
    reached.named_weight = weight;
    reached.cause = path.cause();
  }
  void add_events(int level, double events) {
    levels_[level].events += events;
    events_ += events;
  }

  void add_contribution(int level, double amount) {
    levels_[level].contribution += amount;
    ++contributions_;
  }

  /// What the entries into a level are worth, but no more than the steps that added anything.
  [[nodiscard]] double telling_entries(int level) const {
    return std::min(levels_[level].effective(), contributions_);
  }
  const Level& operator[](int level) const { return levels_[level]; }
  [[nodiscard]] int top() const { return static_cast<int>(levels_.size()) - 1; }
  [[nodiscard]] double events() const { return events_; }

 private:
  std::vector<Level> levels_;
  double events_ = 0;
  double contributions_ = 0;
};

}  // namespace relsim
