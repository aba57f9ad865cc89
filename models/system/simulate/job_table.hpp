#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/events/lists.hpp"

namespace relsim::system {

/// One reason for a unit to be out, and all that it takes to bring it back.
struct Job {
  enum class Kind : std::uint8_t { repair, replacement, service };

  Kind kind = Kind::repair;
  bool renews_unit = true;
  Index part = 0;
  const Law* work = nullptr;  ///< Null if the unit stays out.
  Index crew = no_index;
  Index stock = no_index;
  int priority = 0;
  double restores = 1;
  double cost = 0;
  Index inspection = no_index;
  Index life = no_index;   ///< The life of its mode, if that is tracked.
  Index queue = no_index;  ///< Its priority's queue in the crew.
};

/// The jobs of all parts, and the lives, inspections and common causes that lead to them.
///
/// A plain unit has one timer for its life. A part *tracks lives* if its units have several, or may
/// come back with some life used up. Each life of each unit then has a timer of its own, and
/// `replace_at` is one more life of fixed length.
struct JobTable {
  explicit JobTable(const Spec& spec);

  struct Life {
    Index part;
    Index job;
    Law law;  ///< It leaves out the share of the common cause.
    Index first_timer = no_index;
  };
  struct Inspection {
    Index job;
    double every, first;
    Index timer = no_index;
  };
  struct CommonCause {
    Index job;
    Law every;
  };

  /// Each part has a job of each kind, used or not. Those of the modes come after them all.
  static constexpr Index per_part = 3;
  static constexpr Index of_part(NodeId part, Job::Kind kind = Job::Kind::repair) {
    return static_cast<Index>(per_part * part) + static_cast<Index>(kind);
  }
  [[nodiscard]] Index of_mode(NodeId part, std::size_t mode) const {
    return first_mode_job_[part] + static_cast<Index>(mode);
  }
  /// Returns all the jobs of a part that are ever done.
  [[nodiscard]] std::vector<Index> in_use_for(NodeId part) const;
  [[nodiscard]] bool tracks_lives(NodeId part) const { return tracks_lives_[part]; }
  [[nodiscard]] Index first_life(NodeId part) const { return first_life_[part]; }
  [[nodiscard]] Index end_life(NodeId part) const { return first_life_[part + 1]; }

  std::vector<Job> jobs;
  std::vector<Life> lives;
  std::vector<Inspection> inspections;
  std::vector<CommonCause> common_causes;  ///< By part, then by mode.

 private:
  template <class Keys>
  void add_repair(Index id, NodeId part, const Keys& keys);
  void add_life(Index job, const FailureMode& failure);

  std::vector<bool> tracks_lives_;
  std::vector<Index> first_mode_job_, first_life_;
};

}  // namespace relsim::system
