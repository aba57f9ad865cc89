#include "models/queue/simulate/simulate.hpp"

#include <algorithm>

#include "models/queue/simulate/network.hpp"
#include "models/queue/simulate/replications.hpp"

namespace relsim::queue {
namespace {

Statistic long_run_statistic(const Measure& measure, std::size_t index, std::size_t& histograms) {
  Statistic statistic = ratio_statistic(2 * index, 2 * index + 1);
  switch (measure.metric) {
    case Metric::wait_quantile:
      return {.form = Statistic::Form::quantile, .column = histograms++, .level = measure.argument};
    case Metric::loss:
    case Metric::wait_exceeds:
      statistic.ceiling = 1;
      [[fallthrough]];
    case Metric::throughput:
      statistic.counts_events = true;
      return statistic;
    case Metric::state:
    case Metric::utilization:
      statistic.ceiling = 1;
      return statistic;
    default:
      return statistic;
  }
}

Experiment long_run_experiment(const Spec& spec, const std::vector<Measure>& all,
                               const std::vector<std::size_t>& wanted) {
  const bool periodic = repeats_itself(spec);
  Experiment experiment{periodic ? Experiment::Span::from_start : Experiment::Span::long_run,
                        2 * wanted.size()};
  std::vector<Measure> measures;
  for (const std::size_t index : wanted) {
    Statistic statistic = long_run_statistic(all[index], measures.size(), experiment.histograms);
    statistic.certain = periodic;
    experiment.targets.push_back({index, statistic});
    measures.push_back(all[index]);
  }
  experiment.settling_time = settling_time(spec, measures);
  experiment.make_replication = [&spec, measures, periodic] {
    return periodic ? periodic_replication(spec, measures) : long_run_replication(spec, measures);
  };
  return experiment;
}

Experiment instants_experiment(const Spec& spec, const std::vector<Measure>& all,
                               std::vector<std::size_t> wanted) {
  std::ranges::stable_sort(wanted, {}, [&](std::size_t index) { return all[index].argument; });
  Experiment experiment{Experiment::Span::from_start, wanted.size()};
  std::vector<Measure> measures;
  for (const std::size_t index : wanted) {
    Statistic statistic = all[index].metric == Metric::idle_at ? chance_statistic(measures.size())
                                                               : mean_statistic(measures.size());
    statistic.certain = spec.deterministic;
    experiment.targets.push_back({index, statistic});
    measures.push_back(all[index]);
  }
  experiment.make_replication = [&spec, measures] { return instants_replication(spec, measures); };
  return experiment;
}

}  // namespace

std::vector<Experiment> plan_experiments(const Spec& spec, const std::vector<Measure>& measures,
                                         const std::vector<std::size_t>& wanted) {
  std::vector<std::size_t> long_run;
  std::vector<std::size_t> instants;
  for (const std::size_t index : wanted) {
    (measures[index].at_instant() ? instants : long_run).push_back(index);
  }
  std::vector<Experiment> experiments;
  if (!long_run.empty()) experiments.push_back(long_run_experiment(spec, measures, long_run));
  if (!instants.empty()) experiments.push_back(instants_experiment(spec, measures, instants));
  return experiments;
}

void refine_traffic(Spec& spec) {
  std::vector<std::size_t> doubtful;
  double arrival_rate = 0;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (!station.traffic.exact && spec.overloaded(station)) doubtful.push_back(index);
    arrival_rate += station.traffic.total();
    if (!station.breakdown) continue;
    arrival_rate += static_cast<double>(station.servers) / station.breakdown->life.mean();
  }
  if (doubtful.empty()) return;

  Network network(spec);
  network.forget_backlog(true);
  for (const std::size_t station : doubtful) {
    for (std::size_t source = 0; source < spec.sources.size(); ++source) {
      network.tally(station).watch_source(source);
    }
  }
  const double duration = 2e6 / arrival_rate;
  network.start(StreamAddress(0));
  network.run(duration / 4, Deadline());
  network.clear_tallies();
  network.run(duration, Deadline());

  for (const std::size_t station : doubtful) {
    std::vector<double> seen(spec.ranks);
    for (std::size_t source = 0; source < spec.sources.size(); ++source) {
      seen[spec.sources[source].rank] += network.tally(station).flow(source).arrived / duration;
    }
    std::vector<double>& rates = spec.stations[station].traffic.by_rank;
    for (std::size_t rank = 0; rank < spec.ranks; ++rank) {
      // A flow too thin for the trial to see is still there.
      if (rates[rank] > 0) rates[rank] = std::max(seen[rank], 0.5 / duration);
    }
  }
}

}  // namespace relsim::queue
