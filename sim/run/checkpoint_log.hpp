#pragma once

#include <functional>
#include <mutex>

#include "sim/run/execution_context.hpp"
#include "sim/run/plan.hpp"
#include "sim/store/snapshot.hpp"

namespace relsim {

template <>
inline constexpr int member_count<ReplicationBlock> = 3;

/// The blocks of one experiment so far, and the snapshots that they leave in the store: one
/// wherever a rule was met, and one at the front. A later run steps from snapshot to snapshot. It
/// thus sees at each stop just what the first run saw, and a search makes the same decisions.
class CheckpointLog {
 public:
  /// Without this, nothing is stored.
  void keep_in(ExecutionContext& context, const Digest& key, const RunSettings& settings);

  /// While blocks are being added, only the thread that adds them may call this.
  [[nodiscard]] const RunningTotals& totals() const { return totals_; }
  /// Any other thread looks at the totals through this.
  void inspect(const std::function<void(const RunningTotals&)>& look) const;
  /// Whether the rule should be asked here, even if it is not a usual place to stop.
  [[nodiscard]] bool invites_stopping_test() const { return invites_stopping_test_; }

  void add(ReplicationBlock&& block, const Plan& plan);
  /// Moves on to the next stored snapshot; false if there is none. It may throw OutOfTime.
  bool follow(const Experiment& experiment, const Plan& plan, const Deadline& deadline);
  /// Stores the present totals. Any thread may call it.
  void keep(bool is_stop);

 private:
  [[nodiscard]] Digest key_of_next_snapshot() const { return digest_of(key_, snapshots_passed_); }

  ExecutionContext* context_ = nullptr;
  Digest key_;
  RunSettings settings_;

  mutable std::mutex mutex_;
  RunningTotals totals_;
  bool invites_stopping_test_ = false;
  Digest first_block_;
  Digest last_block_;
  std::optional<ReplicationBlock>
      newest_;  ///< A snapshot clears this. Few are stored, so it is hashed late.
  std::uint64_t snapshots_passed_ = 0;
  std::uint64_t blocks_at_last_stop_ = 0;
};

}  // namespace relsim
