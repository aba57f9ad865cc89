#include "models/queue/simulate/replications.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

class NetworkReplication : public Replication {
 public:
  NetworkReplication(const Spec& spec, std::vector<Measure> measures)
      : spec_(spec), measures_(std::move(measures)), network_(spec) {
    network_.tally_only(measures_);
  }

  [[nodiscard]] std::uint64_t events() const override { return network_.events(); }
  void trace_to(Tracer& tracer) override { network_.trace_to(tracer); }

 protected:
  const Spec& spec_;
  std::vector<Measure> measures_;
  Network network_;
};

class LongRun : public NetworkReplication {
 public:
  LongRun(const Spec& spec, std::vector<Measure> measures)
      : NetworkReplication(spec, std::move(measures)), phases_(spec), accrued_(measures_.size()) {
    network_.forget_backlog();
    for (const Measure& measure : measures_) {
      network_.tally(measure.station).watch(measure, network_.layout().rounding);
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
    std::size_t histogram = 0;
    for (std::size_t index = 0; index < measures_.size(); ++index) {
      const Measure& measure = measures_[index];
      const Tally& tally = network_.tally(measure.station);
      if (measure.metric == Metric::wait_quantile)
        sums.histograms[histogram++].merge(tally.waits());
      Fraction seen = observed(measure, spec_.stations[measure.station], tally, time_);
      const Flow& flow = tally.flow(measure.source);
      const MeasureColumns columns(index, measures_.size());
      sums.columns[columns.admitted] += flow.arrived - flow.lost;
      sums.columns[columns.items_gained] += flow.arrived - flow.lost - flow.served;
      // Items that are still inside have waited too, and some may never leave.
      if (counts_unfinished_waits_ && measure.traits().is_mean_wait()) {
        const double accrued = network_.accrued_wait(measure.station, measure.source);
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
  bool counts_unfinished_waits_ = true;

 private:
  StartingPhases phases_;
  std::vector<double>
      accrued_;  ///< By measure: `Network::accrued_wait` when it was last collected.
};

/// Runs on until the state recurs, by Brent's method, looking at each arrival from the slowest
/// source. Returns the period, which is just what the tallies then cover.
std::optional<double> run_to_recurrence(const Spec& spec, Network& network,
                                        const Deadline& deadline) {
  constexpr std::uint64_t max_events = 1 << 21;
  const auto gap = [](const Source& source) { return source.arrivals.mean_gap(); };
  const auto slowest = std::ranges::max_element(spec.sources, {}, gap);
  const double step = gap(*slowest);
  const std::size_t slot =
      network.layout().slot_of_source(static_cast<std::size_t>(slowest - spec.sources.begin()));
  if (step * spec.activity() > max_events) return std::nullopt;

  for (std::uint64_t patience = 1; network.events() < max_events; patience *= 2) {
    const NetworkState earlier = network.state();
    network.clear_tallies();
    for (std::uint64_t steps = 1; steps <= patience && network.events() < max_events; ++steps) {
      network.run(network.state().calendar.time_of(slot) - network.state().now, deadline);
      if (network.state().repeats(earlier, spec, network.layout())) {
        return static_cast<double>(steps) * step;
      }
    }
  }
  return std::nullopt;
}

class OnePeriod : public LongRun {
 public:
  using LongRun::LongRun;

  void advance(double /*duration*/, const Deadline& deadline) override {
    // A period ends as it began.
    counts_unfinished_waits_ = false;
    time_ = run_to_recurrence(spec_, network_, deadline).value();
  }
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

std::unique_ptr<Replication> long_run_replication(const Spec& spec, std::vector<Measure> measures) {
  return std::make_unique<LongRun>(spec, std::move(measures));
}

std::unique_ptr<Replication> periodic_replication(const Spec& spec, std::vector<Measure> measures) {
  return std::make_unique<OnePeriod>(spec, std::move(measures));
}

bool repeats_itself(const Spec& spec) {
  const auto overloaded = [&](const Station& station) { return spec.overloaded(station); };
  if (!spec.deterministic || std::ranges::any_of(spec.stations, overloaded)) return false;
  Network network(spec);
  network.start(StreamAddress(0));
  return run_to_recurrence(spec, network, Deadline()).has_value();
}

std::unique_ptr<Replication> instants_replication(const Spec& spec, std::vector<Measure> measures) {
  return std::make_unique<Instants>(spec, std::move(measures));
}

}  // namespace relsim::queue
