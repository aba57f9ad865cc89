#include "sim/rare/splitter.hpp"

#include <algorithm>
#include <utility>

#include <boost/random/exponential_distribution.hpp>

#include "sim/events/calendar.hpp"

namespace relsim {
namespace {

constexpr std::uint64_t steps_between_polls = 256;
constexpr std::uint64_t work_of_starting = 8;
/// More retrials from one state add next to nothing, and could stall a run. A pilot, whose factors
/// may still be far too large, makes do with fewer.
constexpr double largest_burst = 65536;
constexpr double largest_pilot_burst = 128;

}  // namespace

Splitter::Splitter(const RareEventMethod& method, std::unique_ptr<Path> path,
                   std::shared_ptr<const SplittingFactors> factors)
    : path_(std::move(path)),
      factors_(std::move(factors)),
      life_(method.life),
      rare_column_(method.rare_column),
      time_column_(method.experiment.targets.front().statistic.column),
      sums_(method.experiment.columns),
      largest_burst_(largest_burst) {}

void Splitter::count_into(LevelCounts& counts, std::uint64_t max_work) {
  counts_ = &counts;
  max_work_ = max_work;
  largest_burst_ = largest_pilot_burst;
}

void Splitter::start(StreamAddress address) {
  start_in_stratum(address, Stream(address / 2).uniform());
}

void Splitter::start_in_stratum(StreamAddress address, double stratum) {
  earlier_work_ += events() + work_of_starting;
  path_->start(address / 0, stratum);
  stream_ = Stream(address / 1);
  std::fill(sums_.begin(), sums_.end(), 0);
  just_started_ = true;
  scale_ = attempts_ = 1;
  warmup_ = attempt_time_ = 0;
}

void Splitter::poll() {
  if (++steps_ % steps_between_polls != 0) return;
  deadline_->check();
  if (work() > max_work_) throw WorkExhausted();
}

void Splitter::skip(double duration, const Deadline& deadline) {
  deadline_ = &deadline;
  just_started_ = false;
  for (duration -= path_->skip(duration, deadline); path_->is_over();
       duration -= path_->skip(std::max(duration, 0.0), deadline)) {
    poll();
    path_->restart();
  }
}

void Splitter::warm_up(double duration, Observations& /*unused*/, const Deadline& deadline) {
  if (life_ != RareEventMethod::Life::has_early_phase) return skip(duration, deadline);
  deadline_ = &deadline;
  just_started_ = false;
  warmup_ = duration + longer_early_phase_;
  attempts_ = 0;
  for (int survivors = 0;;) {
    attempt_time_ += path_->skip(warmup_, deadline) / lives_averaged;
    attempts_ += 1.0 / lives_averaged;
    if (!path_->is_over() && ++survivors == lives_averaged) return;
    poll();
    path_->restart();
  }
}

/// Replaces a life that has ended by one that has passed its early phase, if that is counted apart.
void Splitter::outlive_warm_up() {
  do {
    poll();
    path_->restart();
    path_->skip(warmup_, *deadline_);
  } while (path_->is_over());
}

void Splitter::advance(double duration, const Deadline& deadline) {
  deadline_ = &deadline;
  // In the long run, a start at a high level stands for nothing but itself.
  if (std::exchange(just_started_, false) && duration == never) leave_start();
  duration = follow(0, duration, 0);
  while (life_ != RareEventMethod::Life::not_measured && path_->is_over()) {
    outlive_warm_up();
    duration = follow(0, duration, 0);
  }
}

/// The choices that are made at time 0 are a step up from level 0 like any other.
void Splitter::leave_start() {
  Choices& choices = path_->choices();
  const bool biases = path_->biasing_share() > 0;
  const bool is_probed = choices.took_rare() && biases;
  observe(0, 1, is_probed ? weight(path_->level()) : 1);
  if (!is_probed) rise(0, path_->level(), 0);
  if (!biases) return;
  path_->save(0);
  choices.bias_strongly();
  path_->restart();
  const double likelihood = choices.unbias();
  adopt(0, choices.took_rare() ? likelihood : 0, 0);
}

/// With q the chance to outlast the warm-up, t the mean time that all attempts to do so take, and
/// r the rate of failure from then on, the mean life is q (t + 1 / r). The attempts average 1 / q.
void Splitter::collect(Observations& sums) {
  if (life_ == RareEventMethod::Life::has_early_phase) {
    sums_[time_column_] += attempt_time_ * sums_[rare_column_];
    sums_[rare_column_] *= attempts_;
  }
  for (std::size_t i = 0; i < sums_.size(); ++i) sums.columns[i] += std::exchange(sums_[i], 0);
}

void Splitter::observe(int level, double weight, double last_weight) {
  if (counts_ == nullptr) return path_->collect(sums_, weight, last_weight);
  // Subtracting the earlier sum would round a small contribution away.
  const double earlier = std::exchange(sums_[rare_column_], 0);
  path_->collect(sums_, weight, last_weight);
  if (sums_[rare_column_] > 0)
    counts_->add_contribution(std::max(level, path_->level()), sums_[rare_column_]);
  sums_[rare_column_] += earlier;
}

/// Returns what is left of the duration.
double Splitter::follow(int floor, double duration, std::size_t place) {
  Choices& choices = path_->choices();
  for (int level = path_->level(); level >= floor && !path_->is_over(); level = path_->level()) {
    poll();
    const double pace = path_->forcing_pace();
    const double until_probe =
        pace > 0 ? boost::random::exponential_distribution<>(pace)(stream_) : never;
    const bool probes = until_probe < duration;
    const double limit = probes ? until_probe : duration;
    const double share = path_->biasing_share();
    const bool may_bias = share > 0 && path_->until_next_event() <= limit;
    if (may_bias && stream_.chance(share)) probe_choices(level, limit, share, place);

    const Band band = counts_ != nullptr ? Band{level, level} : factors_->band(level);
    const std::uint64_t before = events();
    choices.took_rare();
    const Path::Step step = path_->advance(limit, band, *deadline_);
    if (counts_ != nullptr) {
      counts_->add_events(level, weight(level) * static_cast<double>(events() - before));
    }
    if (duration < never) duration = std::max(0.0, duration - step.length);
    // A rise that probes can bring about has had its retrials from them, and shares its counts.
    const bool is_probed =
        (step.forcible || (choices.took_rare() && may_bias)) && path_->level() > level;
    observe(level, weight(level), weight(is_probed ? path_->level() : level));
    if (step.complete && probes && !path_->is_over()) {
      probe_event(level, pace, place);
      path_->refresh_level();
    }
    if (!is_probed) rise(level, path_->level(), place);
    if (step.complete && !probes) break;
  }
  return duration;
}

void Splitter::rise(int from, int to, std::size_t place) {
  if (to <= from) return;
  if (counts_ != nullptr) counts_->add_entry(from, *path_, weight(from));
  const double retrials = factors_->copies(to) / factors_->copies(from) - 1;
  if (start_retrials(from, to, retrials, place)) path_->restore(place);
}

void Splitter::probe_event(int level, double pace, std::size_t place) {
  Choices& choices = path_->choices();
  path_->save(place);
  choices.bias();
  const double rate = path_->force();
  adopt(level, rate * choices.unbias() / pace, place);
}

/// Plays the next step with biased choices. It counts only if one of them had a rare outcome, and
/// if the step is not one that `probe_event` stands for.
void Splitter::probe_choices(int level, double duration, double share, std::size_t place) {
  Choices& choices = path_->choices();
  path_->save(place);
  choices.took_rare();
  choices.bias_strongly();
  const Path::Step step = path_->advance(duration, {level, level}, *deadline_);
  const double likelihood = choices.unbias();
  adopt(level, choices.took_rare() && !step.forcible ? likelihood / share : 0, place);
}

/// The present state is the end of a probe, which stands for `rate` such steps. Runs their retrials
/// and returns to the state in `place`.
void Splitter::adopt(int from, double rate, std::size_t place) {
  const int to = path_->level();
  const bool rose = rate > 0 && to > from;
  const double retrials = rose ? rate * (factors_->copies(to) / factors_->copies(from) - 1) : 0;
  observe(from, 0, retrials * weight(to));
  if (rose && counts_ != nullptr) counts_->add_entry(from, *path_, rate * weight(from));
  start_retrials(from, to, retrials, place + 1);
  path_->restore(place);
}

/// Runs that many retrials on average, from the present state. Each level gets its share of them
/// as their floor. Returns whether there were any, in which case the state is kept in `place`.
bool Splitter::start_retrials(int from, int to, double retrials, std::size_t place) {
  if (retrials <= 0 || path_->is_over()) return false;
  const double stride = std::max(1.0, retrials / largest_burst_);
  double position = stride * stream_.uniform();
  if (position >= retrials) return false;
  path_->save(place);
  const double outer_scale = std::exchange(scale_, scale_ * stride);
  const double copies_each = (factors_->copies(to) - factors_->copies(from)) / retrials;
  int floor = from + 1;
  for (bool first = true; position < retrials; position += stride, first = false) {
    while (floor < to && factors_->copies(floor) - factors_->copies(from) <= position * copies_each)
      ++floor;
    if (!first) path_->restore(place);
    path_->redraw();
    follow(floor, never, place + 1);
  }
  scale_ = outer_scale;
  return true;
}

}  // namespace relsim
