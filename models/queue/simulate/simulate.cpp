#include "models/queue/simulate/simulate.hpp"

#include <algorithm>

#include "models/queue/simulate/causes.hpp"
#include "models/queue/simulate/deadlock_risk.hpp"
#include "models/queue/simulate/lanes/pack.hpp"
#include "models/queue/simulate/replications.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

Statistic long_run_statistic(const Spec& spec, const Measure& measure, std::size_t index,
                             std::size_t histogram) {
  Statistic statistic = ratio_statistic(2 * index, 2 * index + 1);
  const MeasureTraits traits = measure.traits();
  if (traits.is_quantile()) {
    return {.form = Statistic::Form::quantile,
            .column = histogram,
            .base = statistic.base,
            .level = measure.argument};
  }
  // Work that goes on beyond a phase is busy time that was not scheduled.
  const bool has_overtime = traits.subject == MeasureTraits::Subject::servers &&
                            !spec.stations[measure.station].phases.empty();
  if (traits.is_at_most_one() && !has_overtime) statistic.ceiling = 1;
  statistic.complement = measure.metric == Metric::service_level;
  statistic.counts_events = traits.counts_events();
  return statistic;
}

std::vector<Statistic::Balance> balances_of(const Spec& spec, const Measure& measure,
                                            const MeasureColumns& columns) {
  const Station& station = spec.stations[measure.station];
  const auto is_known_to_grow = [&](std::size_t index) {
    const Station& each = spec.stations[index];
    return spec.overloaded(each) && (each.traffic.is_known() || !each.traffic.needs_trial);
  };
  if (std::ranges::any_of(measure.stations(spec), is_known_to_grow)) return {};
  if (measure.traits().is_end_to_end) {
    return {{columns.items_gained, columns.admitted,
             "more items of `" + spec.sources[*measure.source].name +
                 "` enter the network than leave it, so the long run is not reached"}};
  }
  std::vector<Statistic::Balance> balances{
      {columns.items_gained, columns.admitted,
       "more items enter `" + station.name + "` than leave it, so the long run is not reached"}};
  // Where all items are treated alike, it is all one which of them stay behind.
  if (measure.traits().is_mean_wait() && measure.source && station.ranks_items()) {
    balances.push_back({columns.wait_gained, columns.numerator,
                        "Little's law fails at `" + station.name +
                            "`, since some items stay longer than any replication"});
  }
  return balances;
}

Experiment long_run_experiment(const Spec& spec, const CauseFinder& causes,
                               const std::vector<Measure>& all,
                               const std::vector<std::size_t>& wanted) {
  std::vector<Measure> measures;
  measures.reserve(wanted.size());
  for (const std::size_t index : wanted) measures.push_back(all[index]);
  auto make_period = periodic_replications(spec, measures);
  const bool periodic = make_period != nullptr;
  const std::vector<std::size_t> histograms = histograms_of(measures, periodic);
  const std::optional<std::string> doubt = periodic ? std::nullopt : deadlock_doubt(spec);
  Experiment experiment{periodic ? Experiment::Span::from_start : Experiment::Span::long_run,
                        MeasureColumns::per_measure * wanted.size()};
  for (const std::size_t index : wanted) {
    const std::size_t position = experiment.targets.size();
    const std::size_t histogram = histograms[position];
    if (all[index].traits().is_quantile())
      experiment.histograms = std::max(experiment.histograms, histogram + 1);
    Statistic statistic = long_run_statistic(spec, all[index], position, histogram);
    statistic.certain = periodic;
    statistic.causes = causes.of(all[index]);
    statistic.why_causes_unknown = doubt ? doubt : causes.why_unknown();
    statistic.balances = balances_of(spec, all[index], {position, wanted.size()});
    experiment.targets.push_back({index, statistic});
  }
  experiment.relaxation_time = relaxation_time(spec, measures, RareUpsets::met);
  experiment.is_dispersed = !periodic && StartingPhases(spec).matter();
  experiment.make_replication = [&spec, measures] { return long_run_replication(spec, measures); };
  if (periodic) experiment.make_replication = std::move(make_period);
  experiment.make_pack = pack_maker(spec, measures);
  return experiment;
}

Experiment instants_experiment(const Spec& spec, const CauseFinder& causes,
                               const std::vector<Measure>& all, std::vector<std::size_t> wanted) {
  std::ranges::stable_sort(wanted, {}, [&](std::size_t index) { return all[index].argument; });
  Experiment experiment{Experiment::Span::from_start, wanted.size()};
  std::vector<Measure> measures;
  for (const std::size_t index : wanted) {
    Statistic statistic = all[index].traits().is_probability() ? chance_statistic(measures.size())
                                                               : mean_statistic(measures.size());
    statistic.certain = spec.deterministic;
    statistic.causes = causes.of(all[index]);
    statistic.why_causes_unknown = causes.why_unknown();
    experiment.targets.push_back({index, statistic});
    measures.push_back(all[index]);
  }
  experiment.make_replication = [&spec, measures] { return instants_replication(spec, measures); };
  return experiment;
}

Experiment first_loss_experiment(const Spec& spec, const CauseFinder& causes,
                                 const Measure& measure, std::size_t index) {
  Statistic statistic = measure.traits().is_probability() ? chance_statistic(0) : mean_statistic(0);
  statistic.certain = spec.deterministic;
  statistic.why_causes_unknown = causes.why_unknown();
  return {.span = Experiment::Span::from_start,
          .columns = 1,
          .targets = {{index, statistic}},
          .make_replication = [&spec, measure] { return first_loss_replication(spec, measure); }};
}

}  // namespace

std::vector<Experiment> plan_experiments(const Spec& spec, const std::vector<Measure>& measures,
                                         const std::vector<std::size_t>& wanted) {
  std::vector<std::size_t> long_run;
  std::vector<std::size_t> instants;
  std::vector<std::size_t> first_losses;
  for (const std::size_t index : wanted) {
    const MeasureTraits traits = measures[index].traits();
    (traits.subject == MeasureTraits::Subject::first_loss ? first_losses
     : traits.at_instant                                  ? instants
                                                          : long_run)
        .push_back(index);
  }
  const CauseFinder causes(spec);
  std::vector<Experiment> experiments;
  if (!long_run.empty())
    experiments.push_back(long_run_experiment(spec, causes, measures, long_run));
  if (!instants.empty())
    experiments.push_back(instants_experiment(spec, causes, measures, instants));
  for (const std::size_t index : first_losses)
    experiments.push_back(first_loss_experiment(spec, causes, measures[index], index));
  return experiments;
}

}  // namespace relsim::queue
