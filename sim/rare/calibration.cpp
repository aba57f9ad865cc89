#include "sim/rare/calibration.hpp"

#include <algorithm>
#include <numeric>

#include "sim/events/calendar.hpp"
#include "sim/rare/splitter.hpp"

namespace relsim {
namespace {

/// At fewer entries than this for this much work, a 1% interval would take plain simulation more
/// than 400 million events.
constexpr double common_entries = 24;
constexpr std::uint64_t screening_work = 120'000;

constexpr double fewest_entries = 24;  ///< To trust a level's rate.
constexpr double frontier_entries = 600;
constexpr std::uint64_t first_round_work = 20'000;
constexpr std::uint64_t most_round_work = 20'000'000;
constexpr int most_rounds = 200;
/// Thresholds closer than this cost more in copying than they gain.
constexpr double least_step = 2.5;
constexpr double events_per_entry = 2;  ///< At the fewest: one up, and one down again.
constexpr double most_copies = 1e150;   ///< The squares of the weights must not underflow.

/// Runs a splitter a little at a time, and counts its entries into the levels.
class Survey {
 public:
  Survey(const RareWay& way, std::unique_ptr<Path> path, std::vector<double> copies,
         StreamAddress address)
      : experiment_(way.experiment),
        crossings_(path->top()),
        splitter_(std::move(path), std::make_shared<const Ladder>(std::move(copies)),
                  experiment_.columns),
        address_(address),
        stretch_(experiment_.settling_time) {
    splitter_.count_into(crossings_);
  }

  /// Goes on until `level` has been entered often enough, or the work is done.
  void run(int level, double entries, std::uint64_t work, const Deadline& deadline) {
    while (splitter_.work() < work && crossings_.effective(level) < entries) {
      if (experiment_.span == Experiment::Span::from_start) {
        splitter_.start(address_ / static_cast<std::uint64_t>(extent_++));
        splitter_.advance(never, deadline);
      } else {
        run_stretch(deadline);
      }
    }
  }

  [[nodiscard]] const Crossings& crossings() const { return crossings_; }
  /// Per unit of time, or per replication.
  [[nodiscard]] double per_extent(double count) const { return count / extent_; }
  [[nodiscard]] double rate(int level) const { return per_extent(crossings_.weights[level]); }

 private:
  void run_stretch(const Deadline& deadline) {
    constexpr double warmup_memories = 4;
    constexpr double longest_stretch = 1e100;
    if (extent_ == 0) {
      Observations unused = experiment_.no_observations();
      splitter_.start(address_);
      splitter_.warm_up(warmup_memories * stretch_, unused, deadline);
    }
    const std::uint64_t before = splitter_.events();
    splitter_.advance(stretch_, deadline);
    extent_ += stretch_;
    if (splitter_.events() == before && stretch_ < longest_stretch) stretch_ *= 2;
  }

  const Experiment& experiment_;
  Crossings crossings_;
  Splitter splitter_;
  StreamAddress address_;
  double stretch_;
  double extent_ = 0;
};

/// Copies for the levels up to `frontier`, and no more splitting beyond.
std::vector<double> balance(const RareWay& way, const Survey& survey, int frontier) {
  const std::vector<double>& entries = survey.crossings().weights;
  std::vector<double> events_from = survey.crossings().events;
  std::partial_sum(events_from.rbegin(), events_from.rend(), events_from.rbegin());
  // The main path yields about one independent entry in the time that it takes to forget. Retrials
  // beyond that would only repeat one another.
  const bool long_run = way.experiment.span == Experiment::Span::long_run;
  const double wanted = long_run ? std::min(survey.per_extent(events_from[0]) / events_per_entry,
                                            1 / way.experiment.settling_time)
                                 : 1;
  std::vector<double> copies(entries.size(), 1);
  for (int level = 1; level < std::ssize(copies); ++level) {
    copies[level] = copies[level - 1];
    if (level > frontier || entries[level] == 0) continue;
    double needed = std::min(wanted / survey.rate(level), most_copies);
    // A level that is seldom entered because it is seldom left needs no copies.
    if (long_run && events_from[level] > 0)
      needed = std::min(needed, events_per_entry * events_from[0] / events_from[level]);
    if (needed >= least_step * copies[level]) copies[level] = needed;
  }
  return copies;
}

int highest_trusted(const Crossings& crossings) {
  int level = static_cast<int>(crossings.weights.size()) - 1;
  while (level > 0 && crossings.effective(level) < fewest_entries) --level;
  return level;
}

}  // namespace

bool is_rare(const RareWay& way, StreamAddress address, const Deadline& deadline) {
  Survey survey(way, way.make_path(true, deadline), {1, 1}, address);
  survey.run(1, common_entries, screening_work, deadline);
  // A level that is never left is seldom entered too.
  const Crossings& seen = survey.crossings();
  return seen.effective(1) < common_entries && seen.events[1] <= seen.events[0];
}

std::optional<Calibration> calibrate(const RareWay& way, StreamAddress address,
                                     const Deadline& deadline) {
  std::unique_ptr<Path> path = way.make_path(false, deadline);
  if (!path) return std::nullopt;
  const int top = path->top();
  std::vector<double> copies(top + 1, 1);
  std::uint64_t work = first_round_work;
  int frontier = 0;
  for (int round = 0; round < most_rounds && work <= most_round_work; ++round) {
    Survey survey(way, way.make_path(false, deadline), copies, address / round);
    survey.run(top, frontier_entries, work, deadline);
    const int reached = highest_trusted(survey.crossings());
    if (reached <= frontier && reached < top) {
      work *= 2;
      continue;
    }
    copies = balance(way, survey, reached);
    // The top's rate is measured once more with every level in place.
    if (frontier == top) return Calibration{Ladder(copies), survey.rate(top)};
    frontier = reached;
  }
  return Calibration{Ladder(copies)};
}

}  // namespace relsim
