#include "models/system/simulate/simulate.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "models/system/simulate/causes/causes.hpp"
#include "models/system/simulate/foregone.hpp"
#include "models/system/simulate/rare/rare_method.hpp"
#include "models/system/simulate/relaxation_time.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

class Planner {
 public:
  Planner(const Spec& spec, const QualitativeAnalysis& analysis)
      : spec_(spec),
        analysis_(analysis),
        layout_(std::make_shared<const Layout>(spec)),
        phases_(*layout_),
        causes_(*layout_, phases_) {}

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
    result_.rare_method = [&analysis = analysis_, layout = layout_](std::size_t measure) {
      return rare_method(layout, analysis, layout->spec.measures[measure], measure);
    };
    return std::move(result_);
  }

 private:
  void assign(std::size_t id, const Measure& measure) {
    const Family family = family_of(measure.kind);
    if (const auto value = may_reason_ ? fixed_value(measure, *layout_, analysis_) : std::nullopt) {
      result_.fixed.push_back({id, *value});
      return;
    }
    if (measure.kind == Kind::density || measure.kind == Kind::hazard ||
        measure.kind == Kind::failure_frequency_at || measure.kind == Kind::unit_failure_rate_at) {
      if (const auto obstacle = slope_obstacle(measure, spec_)) {
        result_.unavailable.push_back({id, "a density is read from hazards, but " + *obstacle});
        return;
      }
    }
    ExperimentBuilder& builder = family == Family::long_run  ? long_run_
                                 : family == Family::mission ? missions_[band_of(measure.argument)]
                                                             : lifetimes_[measure.subject];
    Statistic statistic = statistic_of(measure, spec_, builder);
    const bool follows_a_copy = is_of_a_node(measure.kind) && spec_.is_copied(measure.subject) &&
                                !pools_copies(measure.kind);
    const bool starts_alike = (family != Family::long_run || !phases_.matter()) && !follows_a_copy;
    statistic.certain = may_reason_ && ((layout_->is_deterministic && starts_alike) ||
                                        is_foregone(measure, spec_, analysis_));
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
                   .histograms = builder.histograms,
                   .targets = std::move(builder.targets),
                   .make_replication = [layout = layout_, observables, make] {
                     return make(*layout, *observables);
                   }});
  }

  void add_long_run() {
    double relaxation = relaxation_time(*layout_, analysis_);
    for (const Observable& observable : long_run_.observables)
      relaxation = std::max({relaxation, observable.time, observable.limit});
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
