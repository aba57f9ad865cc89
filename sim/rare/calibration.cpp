#include "sim/rare/calibration.hpp"

#include <algorithm>
#include <cmath>

#include "sim/rare/screening.hpp"
#include "sim/rare/survey.hpp"

namespace relsim {
namespace {

/// A level's rate is trusted after this many entries, and a round ends with so many at the top.
constexpr double min_entries = 16;
constexpr double frontier_entries = 600;
constexpr std::uint64_t first_round_work = 20'000;
/// A round that runs this much over its work has too many copies somewhere, and is broken off.
constexpr std::uint64_t max_overrun = 8;
constexpr std::uint64_t least_overrun_work = 500'000;
constexpr int max_rounds = 200;
/// Once the measure has been seen, the climb ends after so many rounds that get no higher: the
/// first number if little of it lies beyond the frontier, and else the second.
constexpr int min_idle_rounds = 2;
constexpr int max_idle_rounds = 5;
/// The factors of a level with less of the measure above it are too noisy to wait for.
constexpr double telling_share = 1e-2;

/// Thresholds closer than this cost more in copying than they gain.
constexpr double least_step = 2.5;
constexpr double events_per_entry = 2;  ///< At the fewest: one up, and one down again.
/// However slowly the main path forgets, each level is entered once in this many of its events.
constexpr double max_events_per_entry = 32;
/// A long mission is worth several entries, one for so many of its events.
constexpr double max_events_per_mission_entry = 16;
/// Levels above which less than this share of the measure lies get no more copies.
constexpr double negligible_share = 1e-4;
/// Factors that change by less than this from one round to the next have settled.
constexpr double settled_change = 8;
constexpr double max_copies = 1e150;  ///< The squares of the weights must not underflow.
/// The levels at or above which this share of all events take place are ordinary.
constexpr double ordinary_share = 0.75;
/// The shortest run lasts about this many relaxation times, its pilot included.
constexpr double memories_in_a_run = 700;

/// A survey's counts for a level and all above it, per unit of time or per replication.
struct Above {
  double entries = 0;
  double events = 0;
  double contribution = 0;
  /// The greatest contribution that the entries into any of these levels promise.
  double promise = 0;
};

class Findings {
 public:
  Findings(const Survey& survey, const Path& path) : above_(path.top() + 2) {
    const LevelCounts& counts = survey.counts();
    double events = 0;
    double events_ahead = 0;
    for (int level = path.top(); level >= 0; --level) {
      const LevelCounts::Level& own = counts[level];
      const Above& higher = above_[level + 1];
      const double entries = own.entries / survey.extent();
      events += own.events / survey.extent();
      events_ahead += own.events_ahead / survey.extent();
      above_[level] = {entries, level > 0 ? std::max(events, events_ahead) : events,
                       higher.contribution + own.contribution / survey.extent(),
                       std::max(higher.promise, entries > 0 ? entries * path.size_of(level) : 0)};
      if (frontier_ == 0 && own.effective() >= min_entries) frontier_ = level;
    }
  }

  [[nodiscard]] const Above& operator[](int level) const { return above_[level]; }
  [[nodiscard]] int top() const { return static_cast<int>(above_.size()) - 2; }
  /// The highest level whose rate can be trusted.
  [[nodiscard]] int frontier() const { return frontier_; }
  [[nodiscard]] double total() const { return above_[0].contribution; }
  /// How much of the measure may lie at this level or above. All of it, while none has been seen.
  [[nodiscard]] double share(int level) const {
    const double most = std::max(above_[level].contribution, above_[level].promise);
    return total() > 0 ? std::min(1.0, most / total()) : 1;
  }

 private:
  std::vector<Above> above_;
  int frontier_ = 0;
};

/// How often each level should be entered, per unit of time or per replication.
double entries_wanted(const Experiment& experiment, const Findings& found) {
  if (experiment.span == Experiment::Span::from_start) {
    return std::max(1.0, found[0].events / max_events_per_mission_entry);
  }
  // The main path yields about one independent entry in the time that it takes to forget. Retrials
  // far beyond that would only repeat one another.
  return std::clamp(1 / experiment.relaxation_time, found[0].events / max_events_per_entry,
                    found[0].events / events_per_entry);
}

/// Copies for the levels up to the frontier. Beyond it they grow as those that were `used` did.
std::vector<double> balance(const Experiment& experiment, const Findings& found,
                            const std::vector<double>& used) {
  const double wanted = entries_wanted(experiment, found);
  std::vector<double> copies(found.top() + 1, 1);
  for (int level = 1; level <= found.top(); ++level) {
    copies[level] = copies[level - 1];
    const double share = found.share(level);
    if (level > found.frontier()) {
      copies[level] = std::min(copies[level] * used[level] / used[level - 1], max_copies);
      continue;
    }
    if (found[level].entries == 0 || share < negligible_share) continue;
    // The share itself would be best if it were exact. Its root leaves room for error.
    const double emphasis = std::sqrt(share);
    double needed = std::min(emphasis * wanted / found[level].entries, max_copies);
    // A level that is seldom entered because it is seldom left needs few copies.
    if (found[level].events > 0) {
      const bool is_mission = experiment.span == Experiment::Span::from_start;
      const double affordable = std::max(events_per_entry * found[0].events / found[level].events,
                                         is_mission ? 1 / found[level].entries : 0);
      needed = std::min(needed, emphasis * affordable);
    }
    if (needed >= least_step * copies[level]) copies[level] = needed;
  }
  return copies;
}

bool has_settled(const std::vector<double>& used, const std::vector<double>& next,
                 const Findings& found) {
  for (int level = 0; level <= found.top(); ++level) {
    const double change = std::max(next[level] / used[level], used[level] / next[level]);
    if (found.share(level) >= telling_share && change > settled_change) return false;
  }
  return true;
}

/// `survey` ran with `used` copies, and the run will have `copies`.
Calibration conclude(const Experiment& experiment, const Path& path, const Survey& survey,
                     const std::vector<double>& used, std::vector<double> copies) {
  const Findings found(survey, path);
  Calibration result{.rate = found.total(), .step_cost = path.step_cost()};
  std::string cause;
  double variance = 0;
  double worst_variance = 0;
  double plain_variance = 0;
  for (int level = found.top(); level >= 0; --level) {
    const LevelCounts::Level& counted = survey.counts()[level];
    const Above& above = found[level];
    if (!counted.cause.empty()) cause = counted.cause;
    // A level below the ordinary ones is seldom entered only because it is seldom left.
    if (above.entries == 0 || above.events > found[0].events * ordinary_share) continue;
    const double measured = above.contribution / above.entries;
    const double size =
        level > found.frontier() ? std::max(measured, path.size_of(level)) : measured;
    if (size > 0) {
      result.entries.push_back({cause, above.entries * copies[level], size / copies[level]});
    }
    if (found.total() == 0) continue;
    // The sizes of the entries vary too, which about doubles the variance of their count.
    const double spread = 2 * std::pow(above.contribution / found.total(), 2);
    plain_variance = std::max(plain_variance, spread / above.entries);
    const double own = spread * survey.extent() / std::max(counted.effective(), min_entries);
    worst_variance = std::max(worst_variance, own);
    if (level == 1 || used[level] > used[level - 1]) variance += own;
  }
  variance = std::max(variance, worst_variance);
  const double extent_per_variance = std::pow(2 / reference_precision, 2);
  const double least_extent = experiment.span == Experiment::Span::long_run
                                  ? memories_in_a_run * experiment.relaxation_time
                                  : 0;
  const double work = static_cast<double>(survey.work()) / survey.extent();
  result.cost = std::max(extent_per_variance * variance, least_extent) * work * path.step_cost();
  // A replication costs something even if nothing happens in it.
  const double plain_events = found[0].events + (least_extent == 0 ? 1 : 0);
  result.plain_cost =
      found.total() > 0
          ? std::max(extent_per_variance * plain_variance, least_extent) * plain_events
          : HUGE_VAL;
  result.copies = std::move(copies);
  return result;
}

}  // namespace

std::optional<Calibration> calibrate(const RareEventMethod& method, StreamAddress address,
                                     const Deadline& deadline) {
  const std::unique_ptr<Path> path = method.make_path(false, deadline);
  if (!path) return std::nullopt;
  const int top = path->top();
  const auto max_work = static_cast<std::uint64_t>(method.max_pilot_events / path->step_cost());
  std::vector<double> copies(top + 1, 1);
  std::uint64_t work = std::min(first_round_work, max_work / max_overrun);
  std::uint64_t spent = 0;
  int frontier = 0;
  int idle_rounds = 0;
  for (int round = 1;; ++round) {
    Survey survey(method, method.make_path(false, deadline), copies, address / round);
    const bool is_whole = survey.run(top, frontier_entries, work,
                                     std::max(max_overrun * work, least_overrun_work), deadline);
    spent += survey.work();
    if (survey.extent() == 0) return std::nullopt;
    const Findings found(survey, *path);
    std::vector<double> next = balance(method.experiment, found, copies);
    const bool climbed = found.frontier() > frontier;
    idle_rounds = climbed || found.total() == 0 ? 0 : idle_rounds + 1;
    const bool is_high_enough =
        found.frontier() == top || found.share(found.frontier()) < negligible_share ||
        idle_rounds >=
            (found.share(found.frontier() + 1) < telling_share ? min_idle_rounds : max_idle_rounds);
    const bool is_done = is_whole && is_high_enough && has_settled(copies, next, found);
    if (!climbed) work *= 2;
    if (is_done || round == max_rounds || spent + work > max_work) {
      return conclude(method.experiment, *path, survey, copies, std::move(next));
    }
    frontier = std::max(frontier, found.frontier());
    copies = std::move(next);
  }
}

}  // namespace relsim
