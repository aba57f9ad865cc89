#include "sim/rare/screening.hpp"

#include <algorithm>
#include <cmath>

#include "sim/rare/survey.hpp"
#include "sim/stats/unseen.hpp"

namespace relsim {
namespace {

/// At fewer entries than this for this much work, a plain run would need more than `many_events`.
constexpr double common_entries = 24;
constexpr std::uint64_t screening_work = 120'000;
constexpr double many_events = 1e8;
constexpr double near_factor = 8;
/// The shortest plain run lasts about this many times its slowest cause.
constexpr double durations_in_a_run = 300;

/// Returns the cost of a plain run, in usual events, and sets the events that its causes need.
double events_needed(const RareEventMethod& method, const Statistic& plain, const Survey& survey,
                     Screening& found) {
  const Statistic& own = method.experiment.targets.front().statistic;
  const std::vector<double>& sums = survey.sums();
  const double base = own.form == Statistic::Form::ratio ? sums[own.base] : survey.extent();
  if (base == 0 || sums[own.column] == 0) return 0;
  const double value = sums[own.column] / base;
  const double allowed = reference_precision / 2 * value;
  const double event_rate = std::max(survey.counts().events(), 1.0) / survey.extent();
  const auto unseen_after = [&](double extent) {
    return UnseenCauses(plain, {extent, base / survey.extent() * extent, value});
  };
  double extent = survey.extent();
  while (unseen_after(extent).bound(UnseenCauses::usually_missed) > allowed) extent *= 2;
  const UnseenCauses unseen = unseen_after(extent);
  found.events_for_causes =
      event_rate * std::max(extent, durations_in_a_run * unseen.longest_with(allowed / 4));
  const double events_for_scatter = event_rate * extent * unseen.variance() / (allowed * allowed);
  return method.experiment.event_cost * std::max(found.events_for_causes, events_for_scatter);
}

}  // namespace

Screening screen_for_rare_events(const RareEventMethod& method, const Statistic& plain,
                                 StreamAddress address, const Deadline& deadline) {
  Survey survey(method, method.make_path(true, deadline), {1, 1}, address);
  survey.run(1, common_entries, screening_work, 4 * screening_work, deadline);
  const LevelCounts& seen = survey.counts();
  // A level that is never left is seldom entered too.
  const bool is_ordinary = seen[1].events > seen[0].events && seen[1].contribution > 0;
  Screening found{seen.telling_entries(1) < common_entries && !is_ordinary};
  if (!plain.causes || method.life != RareEventMethod::Life::not_measured) return found;

  double events = events_needed(method, plain, survey, found);
  // A few outages give the value only roughly, and the need goes with its square.
  if (!found.is_rare && events > many_events / near_factor) {
    survey.run(1, HUGE_VAL, screening_work, 4 * screening_work, deadline);
    events = events_needed(method, plain, survey, found);
  }
  found.is_rare |= events > many_events;
  return found;
}

}  // namespace relsim
