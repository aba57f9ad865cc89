#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/study/amount.hpp"

namespace relsim {

/// A total and the shares in it, the greatest first.
struct Ranking {
  enum class Kind { downtime, waits, first_failures, reward_loss, cost_kinds, cost_owners };
  static constexpr std::array<std::string_view, 6> kind_names{
      "downtime_by_cause", "downtime_by_wait", "first_failure_by_cause",
      "loss_by_part",      "cost_by_kind",     "cost_by_owner"};
  struct Row {
    std::string name;
    Amount share;
  };

  Kind kind = Kind::downtime;
  std::string reward;
  /// The sum over `Breakdown::period`. For a reward it is the share of its full level that is
  /// lost, and for first failures the chance of one or else the mean time to it, which is NaN if it
  /// was not measured.
  Amount total;
  std::vector<Row> rows;
  std::size_t unseen = 0;  ///< So many possible causes never showed in the run.

  /// Whether there is anything to rank, as a share that must be the whole is no news.
  [[nodiscard]] bool has_rivals() const { return !rows.empty() && rows.size() + unseen > 1; }
};

/// How a sum over a period varies from one such period to another.
struct TotalDistribution {
  enum class Kind { downtime, cost, reward };
  static constexpr std::array<std::string_view, 3> kind_names{"downtime", "cost", "reward"};

  Kind kind = Kind::downtime;
  std::string reward;
  double period = 0;
  std::uint64_t periods = 0;  ///< How many were simulated.
  Amount p10, p50, p90;
  std::vector<double> percentiles;  ///< From the 1st to the 99th.
};

/// When the system and some of its parts were out in one replication.
struct Timeline {
  enum class State { down, detection, spare, crew, work, planned, lost };
  static constexpr std::array<std::string_view, 7> state_names{"down", "detection", "spare", "crew",
                                                               "work", "planned",   "lost"};
  struct Spell {
    double from, to;
    State state;
  };
  struct Lane {
    std::string name;
    std::vector<Spell> spells;
  };

  double length = 0;
  std::vector<Lane> lanes;   ///< The system's comes first.
  std::size_t left_out = 0;  ///< So many units have no lane.
};

/// Where a system's time down, losses and costs come from. All of it is simulated.
struct Breakdown {
  bool is_long_run = true;
  /// A year of the long run, or the time from the start. It is 0 if lives are followed to their
  /// end.
  double period = 0;
  std::string method = "plain";
  std::uint64_t events = 0;
  std::vector<Ranking> rankings;
  std::vector<TotalDistribution> totals;
  Timeline timeline;

  [[nodiscard]] const Ranking* find(Ranking::Kind kind) const {
    for (const Ranking& ranking : rankings) {
      if (ranking.kind == kind) return &ranking;
    }
    return nullptr;
  }
};

}  // namespace relsim
