#pragma once

#include <functional>
#include <mutex>

#include "sim/run/plan.hpp"
#include "sim/run/workplace.hpp"
#include "sim/store/mark.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Block> = 3;

/// The blocks of one experiment so far, and the marks that they leave in the store: one wherever a
/// rule was met, and one at the front. A later run steps from mark to mark. It thus sees at each
/// stop just what the first run saw, and a search makes the same decisions.
class Trail {
 public:
  /// Without this, nothing is stored.
  void keep_in(Workplace& workplace, const Digest& key, const RunSettings& settings);

  /// Only for the thread that adds blocks, or while none are added.
  [[nodiscard]] const Standing& standing() const { return standing_; }
  /// For any other thread.
  void inspect(const std::function<void(const Standing&)>& look) const;
  /// Whether the rule should be asked here, even if it is not a usual place to stop.
  [[nodiscard]] bool invites_a_look() const { return invites_a_look_; }

  void add(Block&& block, const Plan& plan);
  /// Moves on to the next stored mark; false if there is none. It may throw OutOfTime.
  bool follow(const Experiment& experiment, const Plan& plan, const Deadline& deadline);
  /// Stores the present standing. Any thread may call it.
  void keep(bool is_stop);

 private:
  [[nodiscard]] Digest key_of_next_mark() const { return digest_of(key_, marks_passed_); }

  Workplace* workplace_ = nullptr;
  Digest key_;
  RunSettings settings_;

  mutable std::mutex mutex_;
  Standing standing_;
  bool invites_a_look_ = false;
  Digest first_block_;
  Digest last_block_;
  std::optional<Block> newest_;  ///< Since the last mark. Few are stored, so it is hashed late.
  std::uint64_t marks_passed_ = 0;
  std::uint64_t blocks_at_last_stop_ = 0;
};

}  // namespace relsim
