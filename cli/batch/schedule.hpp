#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace relsim::cli {

/// Says which scenario of a batch runs next, and for how long.
///
/// As a rule each has one turn. If they share a total time, or have stored work to show, all get a
/// short turn first. Shared time then goes in rounds of growing turns to those that can use it.
class Schedule {
 public:
  struct Entry {
    std::size_t scenario = 0;
    double budget = 0;  ///< All its turns share these seconds, which may be infinite.
    /// The scenarios with the fewest turns in earlier runs go first, so that runs which are cut
    /// short starve none.
    std::uint64_t earlier_turns = 0;
  };
  struct Turn {
    std::size_t scenario = 0;
    double seconds = 0;
    bool is_preview = false;  ///< It is one of the short first turns.
  };
  struct Outcome {
    double seconds = 0;
    bool finished = false;
    /// Even a finished scenario may have lacked the time for an exact solution.
    bool felt_the_clock = false;
  };

  Schedule(const std::vector<Entry>& entries, std::optional<double> total_seconds, bool resumes);

  /// `elapsed` is counted from the start of the batch.
  std::optional<Turn> next(double elapsed);
  /// Takes the outcome of the latest turn, and returns whether it was that scenario's last.
  bool report(const Outcome& outcome);

 private:
  struct State {
    Entry entry;
    double longest_turn = 0;
    bool finished = false;
    bool is_closed = false;
  };

  void start_round();
  [[nodiscard]] double length_of_turn(const State& state, double time_left) const;

  std::vector<State> open_;
  std::optional<double> total_;
  bool is_preview_;
  double longest_allowed_;
  std::size_t position_ = 0;
  double latest_turn_ = 0;
};

}  // namespace relsim::cli
