#include "models/markov/simulate/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "models/markov/reachability.hpp"
#include "models/markov/simulate/as_asked.hpp"
#include "models/markov/simulate/causes.hpp"
#include "models/markov/simulate/long_walk.hpp"
#include "models/markov/simulate/rare/rare_method.hpp"
#include "models/markov/simulate/timed_walk.hpp"

namespace relsim::markov {
namespace {

using Kind = UpDownMeasure::Kind;
using SharedWeights = std::shared_ptr<const Weights>;

SharedWeights shared(Weights weights) {
  return std::make_shared<const Weights>(std::move(weights));
}

Statistic within_range_of(const Weights& level, Statistic statistic) {
  const auto [least, most] = std::minmax_element(level.begin(), level.end());
  statistic.floor = *least;
  statistic.ceiling = *most;
  return statistic;
}

/// Takes the measures in turn and shares them out among experiments.
class Planner {
 public:
  explicit Planner(const Spec& spec)
      : spec_(spec),
        reachability_(spec.chain, spec.initial),
        until_failure_(spec.chain.stopped_at(spec.down), spec.initial),
        causes_(spec, reachability_),
        up_(shared(indicator(spec.down, false))),
        down_(shared(indicator(spec.down))),
        failure_rates_(shared(spec.chain.rate_into(spec.down))) {
    for (const Level& level : spec.levels) levels_.push_back(shared(level.values));
    for (; measure_ < spec.measures.size(); ++measure_) {
      std::visit([this](const auto& measure) { add(measure); }, spec.measures[measure_]);
    }
  }

  Simulation finish() {
    if (!long_run_.targets.empty()) finish_long_run();
    if (!life_.targets.empty()) finish_life();
    for (auto& entry : timed_) {
      Timed& timed = entry.second;
      timed.experiment.columns = timed.readings.size();
      timed.experiment.make_replication = [spec = &spec_, readings = timed.readings,
                                           stops = entry.first.first] {
        return make_timed_walk(*spec, readings, stops);
      };
      simulation_.experiments.push_back(std::move(timed.experiment));
    }
    return std::move(simulation_);
  }

 private:
  struct Timed {
    Experiment experiment{.span = Experiment::Span::from_start};
    std::vector<TimedObservation> readings;

    std::size_t read(double time, TimedObservation::Of of, SharedWeights level = nullptr) {
      readings.push_back({time, of, std::move(level), readings.size()});
      return readings.size() - 1;
    }
  };

  void add(const LevelMeasure& measure) {
    const Level& level = spec_.levels[measure.level];
    if (measure.time) {
      Timed& timed = timed_for(*measure.time, false);
      const std::size_t column =
          timed.read(*measure.time, TimedObservation::Of::level, levels_[measure.level]);
      const Statistic statistic = level.is_indicator
                                      ? chance_statistic(column)
                                      : within_range_of(level.values, mean_statistic(column));
      aim(timed.experiment, statistic, common_value(level.values, reachability_.at(*measure.time)));
    } else if (const auto value = common_value(level.values, reachability_.in_the_long_run())) {
      simulation_.fixed.push_back({measure_, *value});
    } else {
      const std::size_t column = long_walk_.columns();
      long_walk_.integrals.push_back({&level.values, column});
      aim(long_run_, within_range_of(level.values, ratio_statistic(column, LongWalkPlan::time)));
    }
  }

  void add(const UpDownMeasure& measure) {
    switch (measure.kind) {
      case Kind::mttf:
      case Kind::life_sd:
      case Kind::life_quantile:
        return add_of_life(measure);
      case Kind::reliability:
      case Kind::density:
      case Kind::hazard:
        return add_until_failure(measure);
      case Kind::availability_at:
      case Kind::mean_availability:
      case Kind::failures:
        return add_from_start(measure);
      default:
        return add_long_run(measure);
    }
  }

  void add_of_life(const UpDownMeasure& measure) {
    Statistic statistic = mean_statistic(life_column);
    if (measure.kind == Kind::life_sd) {
      statistic = {.form = Statistic::Form::sd, .column = life_column, .base = squared_life_column};
    } else if (measure.kind == Kind::life_quantile) {
      life_.histograms = 1;
      statistic = {
          .form = Statistic::Form::quantile, .level = measure.argument, .independent_values = true};
    }
    statistic.certain =
        until_failure_.is_determined() || common_value(*down_, until_failure_.at(0)) == 1;
    aim(life_, statistic);
  }

  // The rate of failing from the state held at t has the density as its mean, with no bias.
  void add_until_failure(const UpDownMeasure& measure) {
    const double time = measure.argument;
    Timed& timed = timed_for(time, true);
    StateSet possible = until_failure_.at(time);
    const SharedWeights& level = measure.kind == Kind::reliability ? down_ : failure_rates_;
    const std::size_t column = timed.read(time, TimedObservation::Of::level, level);
    Statistic statistic = as_asked(measure, chance_statistic(column));
    if (measure.kind == Kind::density) statistic = within_range_of(*level, mean_statistic(column));
    if (measure.kind == Kind::hazard) {
      const std::size_t survivors = timed.read(time, TimedObservation::Of::level, up_);
      statistic = within_range_of(*level, ratio_statistic(column, survivors));
      for (std::size_t state = 0; state < possible.size(); ++state) {
        if (spec_.down[state]) possible[state] = false;
      }
    }
    aim(timed.experiment, statistic, common_value(*level, possible));
  }

  void add_from_start(const UpDownMeasure& measure) {
    const double time = measure.argument;
    Timed& timed = timed_for(time, false);
    if (measure.kind == Kind::availability_at) {
      const std::size_t column = timed.read(time, TimedObservation::Of::level, down_);
      aim(timed.experiment, as_asked(measure, chance_statistic(column)),
          common_value(*down_, reachability_.at(time)));
    } else if (measure.kind == Kind::mean_availability) {
      const std::size_t column = timed.read(time, TimedObservation::Of::down_share);
      aim(timed.experiment, as_asked(measure, mean_statistic(column)),
          common_value(*down_, reachability_.before(time)));
    } else {
      Statistic statistic = mean_statistic(timed.read(time, TimedObservation::Of::failures));
      statistic.counts_events = true;
      statistic.certain = common_value(*failure_rates_, reachability_.before(time)) == 0;
      aim(timed.experiment, statistic);
    }
  }

  void add_long_run(const UpDownMeasure& measure) {
    using Plan = LongWalkPlan;
    const StateSet& recurrent = reachability_.in_the_long_run();
    if (measure.kind == Kind::mean_up_time || measure.kind == Kind::mean_down_time) {
      const bool up = measure.kind == Kind::mean_up_time;
      aim(long_run_, ratio_statistic(up ? Plan::up_time : Plan::down_time, Plan::failures));
    } else if (measure.kind == Kind::failure_frequency) {
      if (common_value(*failure_rates_, recurrent) == 0)
        return simulation_.fixed.push_back({measure_, 0});
      Statistic statistic = ratio_statistic(Plan::failures, Plan::time);
      statistic.counts_events = true;
      aim(long_run_, statistic);
    } else if (const auto down = common_value(*down_, recurrent)) {
      simulation_.fixed.push_back({measure_, measure.complement ? *down : 1 - *down});
    } else if (measure.kind == Kind::interval_reliability && !can_stay_up_for(measure.argument)) {
      simulation_.fixed.push_back({measure_, 0});
    } else {
      std::size_t column = Plan::down_time;
      if (measure.kind == Kind::interval_reliability) {
        column = long_walk_.columns();
        long_walk_.spans.push_back({measure.argument, column});
      }
      aim(long_run_, as_asked(measure, share_statistic(column, Plan::time)));
    }
  }

  [[nodiscard]] bool can_stay_up_for(double span) const {
    if (!spec_.chain.is_discrete()) return true;
    Reachability from_anywhere(spec_.chain.stopped_at(spec_.down),
                               indicator(reachability_.in_the_long_run()));
    return common_value(*down_, from_anywhere.at(span)) != 1;
  }

  /// Times of one order of size share their walks, so that a rare early event is not sought with
  /// walks that go on a thousand times longer.
  Timed& timed_for(double time, bool stops_when_down) {
    return timed_[{stops_when_down, std::floor(std::log2(time) / 4)}];
  }

  void aim(Experiment& experiment, Statistic statistic, std::optional<double> only_value = {}) {
    const bool from_start = experiment.span == Experiment::Span::from_start;
    if (only_value || (from_start && reachability_.is_determined())) statistic.certain = true;
    if (!statistic.certain) statistic.causes = causes_.of(spec_.measures[measure_]);
    experiment.targets.push_back({measure_, statistic});
  }

  void finish_long_run() {
    long_walk_.ends = reachability_.ends();
    long_walk_.relaxation_time = causes_.long_run().relaxation_time;
    long_run_.relaxation_time = long_walk_.relaxation_time;
    for (const LongWalkPlan::Span& span : long_walk_.spans) {
      long_run_.relaxation_time = std::max(long_run_.relaxation_time, span.length);
    }
    long_run_.columns = long_walk_.columns();
    long_run_.make_replication = [spec = &spec_, plan = long_walk_] {
      return make_long_walk(*spec, plan);
    };
    simulation_.experiments.push_back(std::move(long_run_));
  }

  void finish_life() {
    life_.make_replication = [spec = &spec_, safe = until_failure_.in_the_long_run()] {
      return make_life_walk(*spec, safe);
    };
    simulation_.experiments.push_back(std::move(life_));
  }

  const Spec& spec_;
  Reachability reachability_, until_failure_;
  CauseFinder causes_;
  SharedWeights up_, down_, failure_rates_;
  std::vector<SharedWeights> levels_;
  std::size_t measure_ = 0;

  Simulation simulation_;
  Experiment long_run_;
  LongWalkPlan long_walk_;
  Experiment life_{.span = Experiment::Span::from_start, .columns = life_columns};
  std::map<std::pair<bool, double>, Timed> timed_;
};

}  // namespace

Simulation plan_simulation(const Spec& spec) {
  Simulation simulation = Planner(spec).finish();
  simulation.rare_method = [&spec](std::size_t measure) { return rare_method(spec, measure); };
  return simulation;
}

}  // namespace relsim::markov
