#include "sim/exact/occupation_time.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "sim/exact/counts.hpp"
#include "sim/exact/transient/jump_chain.hpp"

namespace relsim {
namespace {

void check_walk_size(const Chain& chain, double rows, double columns) {
  constexpr double max_walk = 5e8;
  constexpr double max_numbers = 1e7;
  const double step = static_cast<double>(chain.transitions()) + 3.0 * chain.size() + 10;
  if (rows * columns * step <= max_walk && (rows + chain.size()) * columns <= max_numbers) return;
  throw NoExact(fmt::format(
      "the Markov chain of {} states takes too many steps by then for the law of a total",
      chain.size()));
}

/// Returns how many counts from 0 on hold all but `tail` of the law.
std::size_t counts_within(const counting::Counts& law, double tail) {
  std::int64_t count = law.first() + 1;
  while (law.at_least(count) > tail) ++count;
  return static_cast<std::size_t>(count) + 1;
}

}  // namespace

OccupationTime::OccupationTime(const Chain& chain, Distribution initial, std::vector<bool> marked,
                               double horizon, const Deadline& deadline)
    : chain_(&chain),
      initial_(std::move(initial)),
      marked_(std::move(marked)),
      horizon_(horizon),
      deadline_(deadline) {
  // With a margin, the chance to stay put loses no digits.
  constexpr double margin = 1.05;
  marked_rate_ = other_rate_ = 1e-3 / horizon;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    double& rate = marked_[state] ? marked_rate_ : other_rate_;
    rate = std::max(rate, margin * chain.exit_rate(state));
  }
  restart(1e-17);
}

void OccupationTime::restart(double tail) {
  constexpr double least_rows = 10;
  check_walk_size(*chain_, least_rows, other_rate_ * horizon_);
  const std::size_t columns =
      counts_within(counting::Counts::poisson(other_rate_ * horizon_), tail);
  check_walk_size(*chain_, least_rows, static_cast<double>(columns));
  tail_ = tail;
  columns_ = columns;
  visits_.clear();
  entering_.assign(columns_, Distribution(chain_->size(), 0));
  entering_.front() = initial_;
}

void OccupationTime::add_row() {
  const FlushToZero flush;
  deadline_.check();
  std::vector<Visit>& row = visits_.emplace_back(columns_, Visit{0, 0});
  Distribution here(chain_->size(), 0);
  Distribution beyond(chain_->size(), 0);
  for (std::size_t column = 0; column < columns_; ++column) {
    here.swap(entering_[column]);
    Distribution& above = entering_[column];
    Distribution& beside = column + 1 < columns_ ? entering_[column + 1] : beyond;
    std::fill(above.begin(), above.end(), 0.0);
    for (StateIndex state = 0; state < chain_->size(); ++state) {
      if (here[state] == 0) continue;
      const bool is_marked = marked_[state];
      (is_marked ? row[column].marked : row[column].other) += here[state];
      Distribution& next = is_marked ? above : beside;
      const double rate = is_marked ? marked_rate_ : other_rate_;
      const double share = here[state] / rate;
      next[state] += share * (rate - chain_->exit_rate(state));
      for (const auto [to, own_rate] : chain_->from(state)) next[to] += share * own_rate;
    }
  }
}

// The tails that are left out bound the error, so only a tiny chance needs a longer walk.
Probability OccupationTime::exceeds(double x, double least) {
  while (true) {
    const Probability found = sum_over_walk(x);
    if (tail_ < 1e-250 || std::max(least, std::min(found.yes, found.no)) > 1e11 * tail_)
      return found;
    restart(std::max(1e-300, tail_ * tail_));
  }
}

Probability OccupationTime::sum_over_walk(double x) {
  using counting::Counts;
  check_walk_size(*chain_, marked_rate_ * x, static_cast<double>(columns_));
  const Counts marked_ticks = Counts::poisson(marked_rate_ * x);
  const Counts other_ticks = Counts::poisson(other_rate_ * (horizon_ - x));
  const std::size_t rows = counts_within(marked_ticks, tail_);
  check_walk_size(*chain_, static_cast<double>(rows), static_cast<double>(columns_));
  while (visits_.size() < rows) add_row();

  std::vector<Visit> weights;
  for (std::int64_t column = 0; column < std::ssize(entering_); ++column) {
    weights.push_back({static_cast<double>(other_ticks.at_least(column)),
                       static_cast<double>(other_ticks.at(column))});
  }
  const FlushToZero flush;
  counting::ExtendedRange above = 0;
  counting::ExtendedRange within = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    Visit sum{0, 0};
    for (std::size_t column = 0; column < columns_; ++column) {
      sum.marked += weights[column].marked * visits_[row][column].marked;
      sum.other += weights[column].other * visits_[row][column].other;
    }
    above += marked_ticks.at(static_cast<std::int64_t>(row)) * sum.marked;
    within += marked_ticks.at_least(static_cast<std::int64_t>(row)) * sum.other;
  }
  return counting::probability_of(above, within);
}

}  // namespace relsim
