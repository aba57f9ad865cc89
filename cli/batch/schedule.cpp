#include "cli/batch/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::cli {
namespace {

constexpr double first_answer_seconds = 1;
constexpr double restoring_seconds = 0.05;
/// What is under way at the end of a turn is lost, so turns grow fast.
constexpr double turn_growth = 8;
/// What is left below this share of the total is not worth another round.
constexpr double min_share_left = 0.01;

}  // namespace

Schedule::Schedule(const std::vector<Entry>& entries, std::optional<double> total_seconds,
                   bool resumes)
    : total_(total_seconds),
      is_preview_(entries.size() > 1 && (total_seconds || resumes)),
      longest_allowed_(total_seconds ? first_answer_seconds : restoring_seconds) {
  for (const Entry& entry : entries) open_.push_back({entry});
}

void Schedule::start_round() {
  std::erase_if(open_, [](const State& state) { return state.is_closed; });
  std::ranges::stable_sort(open_, {}, [](const State& state) { return state.entry.earlier_turns; });
  position_ = 0;
  is_preview_ = false;
  longest_allowed_ *= turn_growth;
}

/// What a quick scenario leaves of its share goes to those after it, and then to the next round.
double Schedule::length_of_turn(const State& state, double time_left) const {
  const double share = time_left / static_cast<double>(open_.size() - position_);
  const double budget = state.entry.budget;
  if (is_preview_) return std::min({longest_allowed_, share / 2, budget / turn_growth});
  return std::min({total_ && open_.size() > 1 ? longest_allowed_ : HUGE_VAL, share, budget});
}

std::optional<Schedule::Turn> Schedule::next(double elapsed) {
  const double time_left = total_.value_or(HUGE_VAL) - elapsed;
  for (; time_left > 0; ++position_) {
    if (position_ == open_.size()) {
      start_round();
      if (open_.empty() || time_left < min_share_left * total_.value_or(0)) break;
    }
    State& state = open_[position_];
    latest_turn_ = length_of_turn(state, time_left);
    // An exact solution starts anew in each turn, so only a much longer one can help it.
    state.is_closed = state.finished && latest_turn_ < 2 * state.longest_turn;
    if (!state.is_closed) return Turn{state.entry.scenario, latest_turn_, is_preview_};
  }
  return std::nullopt;
}

bool Schedule::report(const Outcome& outcome) {
  State& state = open_[position_++];
  state.is_closed = !outcome.felt_the_clock || latest_turn_ >= state.entry.budget ||
                    outcome.seconds >= state.entry.budget;
  state.entry.budget -= outcome.seconds;
  state.finished = outcome.finished;
  state.longest_turn = std::max(state.longest_turn, latest_turn_);
  return state.is_closed;
}

}  // namespace relsim::cli
