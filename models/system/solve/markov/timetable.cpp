#include "models/system/solve/markov/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "sim/exact/solution.hpp"

namespace relsim::system::solver {
namespace {

constexpr double never_again = HUGE_VAL;
constexpr double max_dates = 50'000;
/// Dates that differ by this share are one instant.
constexpr double date_rounding = 1e-13;

}  // namespace

bool is_on_shift(const Crew& crew, double time) {
  return crew.shifts.empty() || std::ranges::any_of(crew.shifts, [time](const Shift& shift) {
           // It looks just past the time, so that rounding cannot hide a change at that instant.
           const double later = time + 4 * date_rounding * (time + shift.every);
           return std::fmod(later + shift.every - shift.from, shift.every) < shift.length;
         });
}

double share_on_shift(const Spec& spec, std::size_t crew) {
  if (spec.crews[crew].shifts.empty()) return 1;
  Timetable shifts(spec);
  shifts.add_shifts(crew);
  shifts.close();
  const JumpDates& calendar = shifts.calendar();
  if (calendar.is_cut_short) throw NoExact("the shifts have no short common period");
  double on_shift = 0;
  double from = 0;
  const auto go_to = [&](double to) {
    if (is_on_shift(spec.crews[crew], calendar.start + (from + to) / 2)) on_shift += to - from;
    from = to;
  };
  for (const JumpDates::Date& date : calendar.cycle) go_to(date.time);
  go_to(calendar.period);
  return on_shift / calendar.period;
}

// Shifts may overlap, so `resolved` decides what each of their ends brings.
void Timetable::add_shifts(std::size_t crew) {
  for (const Shift& shift : spec_->crews[crew].shifts) {
    for (const double time : {shift.from, std::fmod(shift.from + shift.length, shift.every)}) {
      add({Action::Kind::shift_ends, crew}, time, shift.every);
    }
  }
}

void Timetable::add_phases() {
  const std::vector<Phase>& phases = spec_->phases;
  std::vector<double> starts{0};
  for (const Phase& phase : phases)
    starts.push_back(starts.back() + (phase.lasts ? phase.lasts->min() : never_again));
  const double round = starts.back();
  for (std::size_t phase = 1; phase < phases.size(); ++phase)
    add({Action::Kind::phase, phase}, starts[phase], round);
  if (round != never_again) add({Action::Kind::phase, 0}, round, round);
}

std::vector<Timetable::Series> Timetable::series() const {
  std::vector<Series> all;
  for (const auto& [times, actions] : series_) all.push_back(times);
  return all;
}

/// Returns 0 if nothing repeats, and infinity if a cycle would hold too many dates.
double Timetable::common_period() const {
  double longest = 0;
  double dates_per_time = 0;
  for (const auto& [first, every] : series()) {
    if (every != never_again) longest = std::max(longest, every);
    dates_per_time += 1 / every;
  }
  if (longest == 0) return 0;
  for (int multiple = 1; multiple * longest * dates_per_time <= max_dates / 2; ++multiple) {
    const double period = multiple * longest;
    const auto divides = [period](const auto& entry) {
      const double every = entry.first.second;
      return every == never_again ||
             std::abs(std::remainder(period, every)) <= date_rounding * period / 10;
    };
    if (std::ranges::all_of(series_, divides)) return period;
  }
  return never_again;
}

std::vector<Action> Timetable::resolved(std::vector<Action> actions, double time) const {
  for (Action& action : actions) {
    if (action.kind == Action::Kind::shift_ends && is_on_shift(spec_->crews[action.owner], time))
      action.kind = Action::Kind::shift_begins;
  }
  std::sort(actions.begin(), actions.end());
  actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
  return actions;
}

void Timetable::close() {
  struct Next {
    double time, count;
    decltype(series_)::const_iterator entry;
    bool operator<(const Next& other) const { return time > other.time; }
  };
  std::priority_queue<Next> coming;
  double start = 0;
  for (auto entry = series_.cbegin(); entry != series_.cend(); ++entry) {
    const auto [first, every] = entry->first;
    coming.push({first, 0, entry});
    start = std::max(start, every == never_again ? first : first - every);
  }
  const double period = common_period();
  std::vector<JumpDates::Date> dates;
  std::map<std::vector<Action>, std::size_t> numbers;
  const auto is_in_reach = [&] {
    return !coming.empty() && coming.top().time <= (start + period) * (1 + date_rounding);
  };
  while (is_in_reach() && static_cast<double>(dates.size()) < max_dates) {
    const double time = coming.top().time;
    std::vector<Action> actions;
    while (!coming.empty() && coming.top().time <= time * (1 + date_rounding)) {
      const Next next = coming.top();
      coming.pop();
      const auto [first, every] = next.entry->first;
      actions.insert(actions.end(), next.entry->second.begin(), next.entry->second.end());
      if (every != never_again)
        coming.push({first + (next.count + 1) * every, next.count + 1, next.entry});
    }
    actions = resolved(std::move(actions), time);
    if (time == 0) {
      at_time_zero_ = std::move(actions);
      continue;
    }
    const auto [known, is_new] = numbers.emplace(actions, occasions_.size());
    if (is_new) occasions_.push_back(std::move(actions));
    dates.push_back({time, known->second});
  }
  if (is_in_reach()) {
    calendar_ = {.lead_in = dates, .start = dates.back().time, .is_cut_short = true};
    return;
  }
  calendar_ = {.start = start, .period = period};
  for (const auto [time, jump] : dates) {
    if (time <= start * (1 + date_rounding)) {
      calendar_.lead_in.push_back({std::min(time, start), jump});
    } else {
      calendar_.cycle.push_back({std::min(time - start, period), jump});
    }
  }
}

}  // namespace relsim::system::solver
