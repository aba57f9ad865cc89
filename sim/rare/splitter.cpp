#include "sim/rare/splitter.hpp"

#include <cmath>
#include <utility>

#include <boost/random/exponential_distribution.hpp>

#include "sim/events/calendar.hpp"

namespace relsim {
namespace {

constexpr std::uint64_t steps_between_polls = 256;
constexpr std::uint64_t work_of_starting = 8;

}  // namespace

Splitter::Splitter(std::unique_ptr<Path> path, std::shared_ptr<const Ladder> ladder,
                   std::size_t columns)
    : path_(std::move(path)), ladder_(std::move(ladder)), sums_(columns) {}

void Splitter::start(StreamAddress address) {
  earlier_work_ += events() + work_of_starting;
  path_->start(address / 0);
  stream_ = Stream(address / 1);
  std::fill(sums_.begin(), sums_.end(), 0);
  just_started_ = true;
}

void Splitter::warm_up(double duration, Observations& unused, const Deadline& deadline) {
  for (bool complete = false; !complete;) {
    if (++steps_ % steps_between_polls == 0) deadline.check();
    const Path::Step step = path_->advance(std::max(duration, 0.0), {0, path_->top()}, deadline);
    duration -= step.length;
    complete = step.complete;
  }
  path_->collect(unused.columns, 0, 0);
  just_started_ = false;
}

void Splitter::advance(double duration, const Deadline& deadline) {
  deadline_ = &deadline;
  // In the long run, a start at a high level stands for nothing but itself.
  if (std::exchange(just_started_, false) && duration == never) {
    path_->collect(sums_, 1, 1);
    rise(0, path_->level(), 0);
  }
  follow(0, duration, 0);
}

void Splitter::collect(Observations& sums) {
  for (std::size_t i = 0; i < sums_.size(); ++i) sums.columns[i] += std::exchange(sums_[i], 0);
}

void Splitter::follow(int floor, double duration, std::size_t place) {
  for (int level = path_->level(); level >= floor && !path_->is_over(); level = path_->level()) {
    if (++steps_ % steps_between_polls == 0) deadline_->check();
    const double pace = path_->forcing_pace();
    const double until_probe =
        pace > 0 ? boost::random::exponential_distribution<>(pace)(stream_) : never;
    const bool probes = until_probe < duration;
    const Band band = crossings_ != nullptr ? Band{level, level} : ladder_->band(level);
    const std::uint64_t before = events();
    const Path::Step step = path_->advance(probes ? until_probe : duration, band, *deadline_);
    if (crossings_ != nullptr)
      crossings_->events[level] += weight(level) * static_cast<double>(events() - before);
    if (duration < never) duration = std::max(0.0, duration - step.length);

    // A forcible rise has had its retrials from the probes, which also share what it counted.
    const bool forestalled = step.forcible && path_->level() > level;
    path_->collect(sums_, weight(level), weight(forestalled ? path_->level() : level));
    if (step.complete && probes && !path_->is_over()) {
      probe(level, pace, place);
      path_->refresh_level();
    }
    if (!forestalled) rise(level, path_->level(), place);
    if (step.complete && !probes) return;
  }
}

void Splitter::rise(int from, int to, std::size_t place) {
  if (to <= from) return;
  if (crossings_ != nullptr) crossings_->add(from, to, weight(from));
  if (beget(from, to, ladder_->copies(to) * weight(from) - 1, place)) path_->restore(place);
}

void Splitter::probe(int level, double pace, std::size_t place) {
  path_->save(place);
  const double rises = path_->force() / pace;
  const int reached = path_->level();
  const bool rose = rises > 0 && reached > level;
  const double retrials = rose ? rises * (ladder_->copies(reached) * weight(level) - 1) : 0;
  path_->collect(sums_, 0, retrials * weight(reached));
  if (rose && crossings_ != nullptr) crossings_->add(level, reached, rises * weight(level));
  beget(level, reached, retrials, place + 1);
  path_->restore(place);
}

/// Runs that many retrials on average, from the present state. Each level gets its share of them
/// as their floor. Returns whether there were any, in which case the state is kept in `place`.
bool Splitter::beget(int from, int to, double retrials, std::size_t place) {
  if (retrials <= 0 || path_->is_over()) return false;
  double position = stream_.uniform();
  if (position >= retrials) return false;
  path_->save(place);
  const double copies_each = (ladder_->copies(to) - ladder_->copies(from)) / retrials;
  int floor = from + 1;
  for (bool first = true; position < retrials; position += 1, first = false) {
    while (floor < to && ladder_->copies(floor) - ladder_->copies(from) <= position * copies_each)
      ++floor;
    if (!first) path_->restore(place);
    path_->redraw();
    follow(floor, never, place + 1);
  }
  return true;
}

}  // namespace relsim
