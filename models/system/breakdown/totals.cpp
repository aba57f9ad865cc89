// The distributions of the time down, the cost and the rewards over a year or a mission.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/system/breakdown/survey.hpp"
#include "models/system/costs.hpp"
#include "models/system/simulate/system_replication.hpp"
#include "sim/study/percentiles.hpp"

namespace relsim::system {
namespace {

constexpr double events_for_totals = 1'000'000;
constexpr std::size_t max_periods = 4000, min_periods = 20;

/// A replication from the true start, which can be read stretch by stretch.
class MissionInStretches : public SystemReplication {
 public:
  MissionInStretches(const Layout& layout, const std::vector<Observable>& observables)
      : SystemReplication(layout), monitors_(layout, observables, true, simulator_) {}

  void start(StreamAddress address) override {
    start_simulator(address);
    monitors_.start(simulator_);
  }
  void advance(double duration, const Deadline& deadline) override {
    for (bool complete = false; !complete;) {
      const SystemSimulator::Stretch stretch = simulator_.run(std::max(duration, 0.0), deadline);
      monitors_.pass(stretch.length, simulator_);
      duration -= stretch.length;
      complete = stretch.complete;
    }
  }
  void collect(Observations& sums) override {
    for (std::size_t i = 0; i < sums.columns.size(); ++i)
      sums.columns[i] += monitors_.read(i, simulator_);
    monitors_.clear(simulator_);
  }

 private:
  Monitors monitors_;
};

struct TotalSample {
  TotalDistribution total;
  Observable observable;
  bool is_asked = false;  ///< A measure is about its sum over the whole mission.
  /// Each has the values of one replication.
  std::vector<std::vector<double>> years, missions;
};

std::vector<TotalSample> totals_of(const Spec& spec) {
  using Kind = Measure::Kind;
  constexpr std::size_t max_rewards = 2;
  const auto asks = [&](Kind first, Kind last, std::optional<std::size_t> subject) {
    return std::ranges::any_of(spec.measures, [&](const Measure& measure) {
      return measure.kind >= first && measure.kind <= last &&
             measure.subject == subject.value_or(measure.subject);
    });
  };
  std::vector<TotalSample> samples;
  if (spec.system) {
    samples.push_back({{TotalDistribution::Kind::downtime},
                       {Observable::Kind::down, *spec.system},
                       asks(Kind::downtime, Kind::downtime_exceeds, spec.system)});
  }
  if (has_running_costs(spec)) {
    samples.push_back({{TotalDistribution::Kind::cost},
                       {Observable::Kind::cost},
                       asks(Kind::cost, Kind::cost_exceeds, std::nullopt)});
  }
  for (std::size_t id = 0; id < std::min(spec.rewards.size(), max_rewards); ++id) {
    samples.push_back({{TotalDistribution::Kind::reward, spec.rewards[id].name},
                       {Observable::Kind::reward, id},
                       asks(Kind::total, Kind::total_exceeds, id)});
  }
  return samples;
}

/// Returns the events that a unit of time takes, as seen in a start that takes few.
double event_rate_of(Replication& replication, StreamAddress address, double length,
                     const Deadline& deadline) {
  constexpr std::uint64_t enough_events = 5000;
  replication.start(address);
  double elapsed = 0;
  for (double step = 0x1p-30 * length; elapsed < length && replication.events() < enough_events;
       step *= 2) {
    replication.advance(step, deadline);
    elapsed += step;
  }
  return static_cast<double>(replication.events() + 1) / elapsed;
}

void add_distribution(BreakdownSurvey& survey, TotalDistribution total, double period,
                      const std::vector<std::vector<double>>& groups) {
  const Percentiles percentiles(groups);
  total.period = period;
  total.periods = percentiles.count();
  for (int percent = 1; percent < 100; ++percent)
    total.percentiles.push_back(percentiles.at(percent / 100.0));
  const double spread = total.percentiles.back() - total.percentiles.front();
  if (spread <= 1e-9 * std::abs(total.percentiles.back())) {
    constexpr std::array names{"downtime", "cost", "total of "};
    survey.left_out.push_back(
        fmt::format("The {}{} was {:.6g} in nearly all of {} simulated periods, so its "
                    "distribution is not drawn.",
                    names.at(static_cast<std::size_t>(total.kind)), total.reward,
                    total.percentiles.back(), total.periods));
    return;
  }
  const double confidence = survey.settings.confidence;
  total.p10 = percentiles.estimate(0.1, confidence);
  total.p50 = percentiles.estimate(0.5, confidence);
  total.p90 = percentiles.estimate(0.9, confidence);
  survey.found.totals.push_back(std::move(total));
}

}  // namespace

void find_totals(BreakdownSurvey& survey, double effort) {
  std::vector<TotalSample> samples = totals_of(survey.spec);
  if (samples.empty()) return;
  std::vector<Observable> observables;
  observables.reserve(samples.size());
  for (const TotalSample& sample : samples) observables.push_back(sample.observable);
  const bool is_long_run = survey.window.is_long_run();
  const Experiment experiment = survey.experiment(observables, 0);
  const std::unique_ptr<Replication> replication =
      is_long_run ? experiment.make_replication()
                  : std::make_unique<MissionInStretches>(*survey.layout, observables);

  // A long mission is cut into years, and a long run yields many after each warm-up.
  const StreamAddress address = address_for_reports(survey.settings) / 2;
  const double length = survey.window.length;
  const bool has_years = is_long_run || length >= 2 * survey.year;
  const double period = has_years ? survey.year : length;
  const double warmup = is_long_run ? 4 * experiment.relaxation_time : 0;
  constexpr double max_years = 200;
  const double years = std::floor(
      (is_long_run ? std::clamp(2 * warmup / period, 1.0, max_years) : length / period) + 1e-9);
  const double events = event_rate_of(*replication, address / 0, warmup + length, survey.deadline) *
                        (1.5 * warmup + std::max(length, years * period));
  const double affordable = effort * events_for_totals / (events + years + 3);
  const bool has_missions = !is_long_run && std::ranges::any_of(samples, &TotalSample::is_asked);
  const auto count = static_cast<std::size_t>(std::min(
      affordable, std::max<double>(max_periods / (has_missions ? 1 : years), min_periods)));
  if (count < 4 || static_cast<double>(count) * years < min_periods) {
    survey.left_out.emplace_back(
        "No distribution of a total is drawn, as that would take too many events; measure one, "
        "such as `downtime_quantile(1 y, 90%)`.");
    return;
  }
  for (std::size_t index = 1; index <= count; ++index) {
    survey.deadline.check();
    replication->start(address / index);
    const auto read = [&](double duration) {
      Observations sums{std::vector<double>(samples.size())};
      replication->advance(duration, survey.deadline);
      replication->collect(sums);
      return sums.columns;
    };
    if (is_long_run) read(warmup * (1 + Stream(address / ~index).uniform()));
    for (TotalSample& sample : samples) sample.years.emplace_back(), sample.missions.push_back({0});
    for (int year = 0; year <= static_cast<int>(years); ++year) {
      const bool is_whole = year < static_cast<int>(years);
      const std::vector<double> sums =
          read(is_whole ? period : std::max(length - years * period, 0.0));
      for (std::size_t i = 0; i < samples.size(); ++i) {
        if (is_whole) samples[i].years.back().push_back(sums[i]);
        samples[i].missions.back()[0] += sums[i];
      }
    }
  }
  for (const TotalSample& sample : samples) {
    add_distribution(survey, sample.total, period, sample.years);
    if (has_years && !is_long_run && sample.is_asked && count >= min_periods)
      add_distribution(survey, sample.total, length, sample.missions);
  }
}

}  // namespace relsim::system
