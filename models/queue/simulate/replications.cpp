#include "models/queue/simulate/replications.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "models/queue/simulate/items/item_network.hpp"
#include "models/queue/simulate/recurrence.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

class NetworkReplication : public Replication {
 public:
  NetworkReplication(const Spec& spec, std::vector<Measure> measures)
      : spec_(spec),
        measures_(std::move(measures)),
        owned_(make_network(spec, measures_)),
        network_(*owned_) {}

  [[nodiscard]] std::uint64_t events() const override { return network_.events(); }
  void trace_to(Tracer& tracer) override { network_.trace_to(tracer); }

 protected:
  const Spec& spec_;
  std::vector<Measure> measures_;
  std::unique_ptr<Network> owned_;
  Network& network_;
};

class LongRun : public NetworkReplication {
 public:
  LongRun(const Spec& spec, std::vector<Measure> measures)
      : NetworkReplication(spec, std::move(measures)), phases_(spec), accrued_(measures_.size()) {
    network_.forget_backlog();
    for (const Measure& measure : measures_) {
      network_.tally_of(measure).watch(measure, network_.layout().rounding);
    }
  }

  void start(StreamAddress address) override {
    network_.start(address);
    time_ = 0;
    std::ranges::fill(accrued_, 0);
  }

  void start_in_stratum(StreamAddress address, double stratum) override {
    start(address);
    Stream stream(address / ~std::uint64_t{0});
    phases_.apply(network_, stratum, stream);
  }

  void advance(double duration, const Deadline& deadline) override {
    network_.run(duration, deadline);
    time_ += duration;
  }

  void collect(Observations& sums) override {
    network_.update_tallies();
    std::size_t histograms = 0;
    for (std::size_t index = 0; index < measures_.size(); ++index) {
      const Measure& measure = measures_[index];
      const Station& station = spec_.stations[measure.station];
      const Tally& tally = network_.tally_of(measure);
      if (measure.traits().is_quantile() && histograms_[index] == histograms)
        tally.add_values_to(sums.histograms[histograms++], measure);
      Fraction seen = observed(measure, station, tally, time_);
      // The items at the end of a queue that grows without end are late too.
      if (measure.metric == Metric::service_level && spec_.overloaded(station))
        seen.numerator += tally.open_starts(measure);
      const Flow& flow = tally.flow_of(measure);
      const MeasureColumns columns(index, measures_.size());
      sums.columns[columns.admitted] += flow.arrived - flow.lost;
      sums.columns[columns.items_gained] += flow.gained();
      // Items that are still inside have waited too, and some may never leave. But a period ends as
      // it began.
      if (!is_one_period_ && measure.traits().is_mean_wait()) {
        const double accrued = network_.accrued_wait(measure);
        const double gained = accrued - std::exchange(accrued_[index], accrued);
        seen.numerator += gained;
        sums.columns[columns.wait_gained] += gained;
      }
      seen.add_to(sums.columns, index);
    }
    network_.clear_tallies();
    time_ = 0;
  }

 protected:
  double time_ = 0;
  bool is_one_period_ = false;
  std::vector<std::size_t> histograms_ = histograms_of(measures_, false);

 private:
  StartingPhases phases_;
  std::vector<double>
      accrued_;  ///< By measure: `Network::accrued_wait` when it was last collected.
};

/// What one period of a deterministic model shows. It is found once, for all replications.
struct Period {
  Observations seen;
  std::uint64_t events = 0;
};

/// Leaves only the quantile in a histogram of all the values that there are, if it can be told.
void reduce_to_quantile(Histogram& histogram, double level, double rounding) {
  const std::vector<Histogram::Bin> bins = histogram.ascending();
  double total = 0;
  for (const Histogram::Bin& bin : bins) total += bin.weight;
  double below = 0;
  for (const Histogram::Bin& bin : bins) {
    below += bin.weight;
    if (below < level * total * (1 - 1e-11)) continue;
    if (bin.most - bin.least > rounding) return;
    histogram.clear();
    return histogram.add(bin.least, total);
  }
}

class PeriodFinder : public LongRun {
 public:
  using LongRun::LongRun;

  std::optional<Period> find() {
    start(StreamAddress(0));
    const std::optional<double> length = run_to_recurrence(spec_, network_, Deadline());
    if (!length) return std::nullopt;
    is_one_period_ = true;
    histograms_ = histograms_of(measures_, true);
    time_ = *length;
    Period period{{std::vector<double>(MeasureColumns::per_measure * measures_.size())},
                  network_.events()};
    std::vector<double> levels;
    for (const Measure& measure : measures_) {
      if (measure.traits().is_quantile()) levels.push_back(measure.argument);
    }
    period.seen.histograms.resize(levels.size());
    collect(period.seen);
    for (std::size_t i = 0; i < levels.size(); ++i)
      reduce_to_quantile(period.seen.histograms[i], levels[i], network_.layout().rounding);
    return period;
  }
};

/// It runs the network only for a person who follows it.
class OnePeriod : public NetworkReplication {
 public:
  OnePeriod(const Spec& spec, std::vector<Measure> measures, std::shared_ptr<const Period> period)
      : NetworkReplication(spec, std::move(measures)), period_(std::move(period)) {}

  void start(StreamAddress address) override { network_.start(address); }
  void advance(double /*duration*/, const Deadline& deadline) override {
    if (is_traced_) run_to_recurrence(spec_, network_, deadline);
  }
  void collect(Observations& sums) override {
    const Observations& seen = period_->seen;
    for (std::size_t i = 0; i < seen.columns.size(); ++i) sums.columns[i] += seen.columns[i];
    for (std::size_t i = 0; i < seen.histograms.size(); ++i)
      sums.histograms[i].merge(seen.histograms[i]);
  }
  [[nodiscard]] std::uint64_t events() const override { return period_->events; }
  void trace_to(Tracer& tracer) override {
    NetworkReplication::trace_to(tracer);
    is_traced_ = true;
  }

 private:
  std::shared_ptr<const Period> period_;
  bool is_traced_ = false;
};

class Instants : public NetworkReplication {
 public:
  using NetworkReplication::NetworkReplication;

  void start(StreamAddress address) override {
    network_.start(address);
    time_ = 0;
    items_.clear();
    collected_ = 0;
  }

  void advance(double duration, const Deadline& deadline) override {
    const double end = time_ + duration;
    while (items_.size() < measures_.size()) {
      const Measure& measure = measures_[items_.size()];
      const double stop = std::min(end, measure.argument);
      network_.run(stop - time_, deadline);
      time_ = stop;
      if (stop < measure.argument) return;
      items_.push_back(network_.state().stations[measure.station].items);
    }
  }

  void collect(Observations& sums) override {
    for (; collected_ < items_.size(); ++collected_) {
      const std::int64_t items = items_[collected_];
      const bool asks_idle = measures_[collected_].metric == Metric::idle_at;
      sums.columns[collected_] += static_cast<double>(asks_idle ? std::int64_t{items == 0} : items);
    }
  }

 private:
  double time_ = 0;
  std::vector<std::int64_t> items_;  ///< For each measure whose instant has come.
  std::size_t collected_ = 0;
};

}  // namespace

std::vector<std::size_t> histograms_of(const std::vector<Measure>& measures, bool one_period) {
  using Group = std::optional<std::size_t>;
  std::map<std::tuple<Metric, std::size_t, Group, Group, std::size_t>, std::size_t> subjects;
  std::vector<std::size_t> histograms(measures.size());
  for (std::size_t index = 0; index < measures.size(); ++index) {
    const auto& [metric, station, source, argument, phase] = measures[index];
    if (!measure_traits(metric).is_quantile()) continue;
    histograms[index] =
        subjects
            .try_emplace({metric, station, source, phase, one_period ? index : 0}, subjects.size())
            .first->second;
  }
  return histograms;
}

std::unique_ptr<Replication> long_run_replication(const Spec& spec, std::vector<Measure> measures) {
  return std::make_unique<LongRun>(spec, std::move(measures));
}

std::function<std::unique_ptr<Replication>()> periodic_replications(
    const Spec& spec, const std::vector<Measure>& measures) {
  if (!may_repeat_itself(spec)) return nullptr;
  std::optional<Period> found = PeriodFinder(spec, measures).find();
  if (!found) return nullptr;
  return [&spec, measures, period = std::make_shared<const Period>(std::move(*found))] {
    return std::make_unique<OnePeriod>(spec, measures, period);
  };
}

std::unique_ptr<Replication> instants_replication(const Spec& spec, std::vector<Measure> measures) {
  return std::make_unique<Instants>(spec, std::move(measures));
}

}  // namespace relsim::queue
