#include "models/system/simulate/simulate.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "models/system/simulate/causes/causes.hpp"
#include "models/system/simulate/rare/rare_method.hpp"
#include "models/system/simulate/relaxation_time.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

/// It covers the values that need no run, and the claim that all replications must agree.
constexpr Support<Feature> foregone_values{"reasoning from the structure", core_features};

/// A long-run value that the structure settles.
std::optional<double> fixed_value(const Measure& measure, const Spec& spec,
                                  const QualitativeAnalysis& analysis) {
  if (measure.kind == Kind::utilization) {
    const bool has_work = std::any_of(spec.parts.begin(), spec.parts.end(), [&](const Part& part) {
      return part.crew == measure.subject &&
             (part.replacement.max() > 0 || (part.repair && part.repair->max() > 0));
    });
    return has_work ? std::nullopt : std::optional(0.0);
  }
  if (measure.kind == Kind::fill_rate || measure.kind == Kind::on_hand) {
    const Stock& stock = spec.stocks[measure.subject];
    const bool always_bare = stock.spares == 0 && !stock.reorder &&
                             !(stock.refill_every && stock.resupply) &&
                             (!stock.resupply || stock.resupply->cdf(0) == 0);
    return always_bare ? std::optional(0.0) : std::nullopt;
  }
  const bool is_share =
      measure.kind == Kind::availability || measure.kind == Kind::interval_reliability;
  if (!is_share && measure.kind != Kind::failure_frequency) return std::nullopt;
  const NodeProperties& properties = analysis.nodes[measure.subject];
  if (!is_share) return properties.may_alternate ? std::nullopt : std::optional(0.0);
  if (!properties.ends_up && !properties.ends_down) return std::nullopt;
  return properties.ends_up != measure.complement ? 1 : 0;
}

/// Whether a reading at the measure's time must be the same in every replication.
bool is_foregone(const Measure& measure, const QualitativeAnalysis& analysis) {
  const double time = measure.argument;
  const std::vector<double>& first_out = analysis.no_unit_out_before;
  switch (measure.kind) {
    case Kind::sufficiency:
      return time < analysis.stocks[measure.subject].no_demand_before;
    case Kind::unit_failures:
      return time == 0 || time < first_out[measure.subject];
    case Kind::reward_at:
      return std::all_of(first_out.begin(), first_out.end(),
                         [&](double first) { return time < first; });
    default:
      const NodeProperties& properties = analysis.nodes[measure.subject];
      return time < properties.up_before || time >= properties.down_from;
  }
}

/// Whether the measure is settled by its subject being surely down at time 0.
bool has_failed_at_start(const Measure& measure, const Spec& spec) {
  const bool is_first_failure =
      measure.kind == Kind::reliability || family_of(measure.kind) == Family::lifetime;
  if (!is_first_failure && !(measure.kind == Kind::availability_at && measure.argument == 0))
    return false;
  std::vector<bool> may_be_up(spec.nodes());
  for (NodeId id = 0; id <= measure.subject; ++id) {
    if (spec.is_part(id)) {
      const Part& part = spec.parts[id];
      may_be_up[id] = !part.starts_down || (part.repair && part.repair->cdf(0) > 0);
    } else {
      may_be_up[id] = spec.block(id).time_reserve > 0 || could_work(spec.block(id), may_be_up);
    }
  }
  return !may_be_up[measure.subject];
}

/// Why the rate of first failures cannot be read from the hazards of the running timers.
std::optional<std::string> density_obstacle(const Spec& spec, double time) {
  for (const Part& part : spec.parts) {
    if (part.failure.has_atoms() || part.replace_at)
      return "`" + part.name + "` can go out at a fixed age";
    if (part.failure.has_life() && time == 0 && std::isinf(part.failure.life->density(0))) {
      return "the life of `" + part.name + "` has an infinite density at 0";
    }
  }
  for (const Shock& shock : spec.shocks) {
    if (shock.every.has_atoms()) return "`" + shock.name + "` can strike after a fixed time";
  }
  for (const Block& block : spec.blocks) {
    if (block.time_reserve > 0) return "a failure can come at the end of a time reserve";
  }
  return std::nullopt;
}

class Planner {
 public:
  Planner(const Spec& spec, const QualitativeAnalysis& analysis)
      : spec_(spec),
        analysis_(analysis),
        layout_(std::make_shared<const Layout>(spec)),
        phases_(*layout_),
        causes_(spec, phases_) {}

  Simulation plan() {
    for (const Measure& measure : spec_.measures) {
      if (family_of(measure.kind) == Family::mission)
        longest_ = std::max(longest_, measure.argument);
    }
    for (std::size_t id = 0; id < spec_.measures.size(); ++id) assign(id, spec_.measures[id]);
    if (!long_run_.targets.empty()) add_long_run();
    for (auto& entry : missions_)
      add(std::move(entry.second), Experiment::Span::from_start, make_mission);
    for (auto& entry : lifetimes_) add_lifetime(std::move(entry.second));
    result_.rare_method = [&spec = spec_, &analysis = analysis_,
                           layout = layout_](std::size_t measure) {
      return rare_method(spec, analysis, layout, measure);
    };
    return std::move(result_);
  }

 private:
  void assign(std::size_t id, const Measure& measure) {
    const Family family = family_of(measure.kind);
    if (const auto value = may_reason_ ? fixed_value(measure, spec_, analysis_) : std::nullopt) {
      result_.fixed.push_back({id, *value});
      return;
    }
    if (measure.kind == Kind::density || measure.kind == Kind::hazard) {
      if (const auto obstacle = density_obstacle(spec_, measure.argument)) {
        result_.unavailable.push_back({id, "a density is read from hazards, but " + *obstacle});
        return;
      }
    }
    ExperimentBuilder& builder = family == Family::long_run  ? long_run_
                                 : family == Family::mission ? missions_[band_of(measure.argument)]
                                                             : lifetimes_[measure.subject];
    Statistic statistic = statistic_of(measure, builder);
    const bool starts_alike = family != Family::long_run || !phases_.matter();
    statistic.certain =
        may_reason_ &&
        ((layout_->is_deterministic && starts_alike) || has_failed_at_start(measure, spec_) ||
         (family == Family::mission && is_foregone(measure, analysis_)));
    if (!statistic.certain) statistic.causes = causes_.of(measure);
    statistic.why_causes_unknown = causes_.why_unknown();
    builder.targets.push_back({id, statistic});
  }

  /// A short mission needs many replications, which must not all be as long as the longest.
  [[nodiscard]] int band_of(double time) const {
    constexpr double band_ratio = 4;
    return time > 0 ? static_cast<int>(std::log(longest_ / time) / std::log(band_ratio)) : 0;
  }

  Experiment& add(ExperimentBuilder builder, Experiment::Span span, decltype(make_mission)* make) {
    const auto observables =
        std::make_shared<const std::vector<Observable>>(std::move(builder.observables));
    return result_.experiments.emplace_back(
        Experiment{.span = span,
                   .columns = observables->size(),
                   .targets = std::move(builder.targets),
                   .make_replication = [layout = layout_, observables, make] {
                     return make(*layout, *observables);
                   }});
  }

  void add_long_run() {
    double relaxation = relaxation_time(spec_, analysis_);
    for (const Observable& observable : long_run_.observables)
      relaxation = std::max(relaxation, observable.time);
    Experiment& experiment = add(std::move(long_run_), Experiment::Span::long_run, make_long_run);
    experiment.relaxation_time = relaxation;
    experiment.is_dispersed = phases_.matter() || has_unsound_units(spec_);
  }

  void add_lifetime(ExperimentBuilder builder) {
    const auto is_quantile = [](const Experiment::Target& target) {
      return target.statistic.form == Statistic::Form::quantile;
    };
    // An infinite life is an error for a moment but not for a quantile, so a moment speaks for all.
    const auto moment =
        std::find_if_not(builder.targets.begin(), builder.targets.end(), is_quantile);
    const Measure* measure =
        &spec_.measures[(moment == builder.targets.end() ? builder.targets.front() : *moment)
                            .measure];
    result_.experiments.push_back(
        {.span = Experiment::Span::from_start,
         .columns = 2,
         .histograms =
             std::any_of(builder.targets.begin(), builder.targets.end(), is_quantile) ? 1U : 0U,
         .targets = std::move(builder.targets),
         .make_replication = [layout = layout_, measure] {
           return make_lifetime(*layout, *measure);
         }});
  }

  const Spec& spec_;
  const QualitativeAnalysis& analysis_;
  std::shared_ptr<const Layout> layout_;
  StartingPhases phases_;
  CauseFinder causes_;
  bool may_reason_ = foregone_values.handles(features_of(spec_));
  double longest_ = 0;
  ExperimentBuilder long_run_;
  std::map<int, ExperimentBuilder> missions_;
  std::map<NodeId, ExperimentBuilder> lifetimes_;
  Simulation result_;
};

}  // namespace

Simulation simulation(const Spec& spec, const QualitativeAnalysis& analysis) {
  return Planner(spec, analysis).plan();
}

}  // namespace relsim::system
