#include "models/queue/simulate/rare/tilted_cycles.hpp"

#include <cmath>

#include "models/queue/simulate/network.hpp"
#include "models/queue/simulate/rare/tilt.hpp"

namespace relsim::queue {
namespace {

struct Tilted {
  Tilt gap;
  Tilt service;
  Spec spec;
};

/// A buffer starts afresh each time an item finds it empty, so a long-run ratio is that of two
/// means over such a cycle. A replication runs two. An ordinary one gives the denominator. The
/// other runs under the tilted laws until the buffer is as full as the measure asks, and under the
/// true ones from then on; weighted by its likelihood ratio, it gives the numerator.
class TiltedCycles : public Replication {
 public:
  TiltedCycles(const Spec& spec, const Measure& measure, std::shared_ptr<const Tilted> tilted)
      : station_(spec.stations[0]),
        measure_(measure),
        goal_(measure.metric == Metric::loss ? station_.capacity() : measure.items()),
        tilted_(std::move(tilted)),
        true_network_(spec),
        tilted_network_(tilted_->spec),
        source_slot_(true_network_.layout().slot_of_source(0)),
        lengths_(true_network_.layout().slots) {
    true_network_.tally(0).watch(measure, 0);
    // Its own tally of time is not read, but the state that it hands back must say how far it goes.
    tilted_network_.tally(0).watch(measure, 0);
  }

  void start(StreamAddress address) override { address_ = address; }

  void advance(double /*duration*/, const Deadline& deadline) override {
    events_ = 0;
    seen_.denominator = ordinary_cycle(deadline);
    events_ += true_network_.events();
    seen_.numerator = tilted_cycle(deadline);
    events_ += true_network_.events() + tilted_network_.events();
  }

  void collect(Observations& sums) override {
    sums.columns[0] += seen_.numerator;
    sums.columns[1] += seen_.denominator;
  }

  [[nodiscard]] std::uint64_t events() const override { return events_; }
  void trace_to(Tracer& /*tracer*/) override {}

 private:
  static std::int64_t items(const Network& network) { return network.state().stations[0].items; }
  static double until(const Network& network, std::size_t slot) {
    return network.state().calendar.time_of(slot) - network.state().now;
  }

  /// Runs to the next event, and returns the time that took.
  double step(Network& network, const Deadline& deadline) {
    constexpr std::uint64_t steps_between_polls = 4096;
    if (++steps_ % steps_between_polls == 0) deadline.check();
    const std::size_t slot = network.state().calendar.next_slot();
    const double length = until(network, slot);
    const double arrived = network.tally(0).flow().arrived;
    network.run(length, deadline);
    if (network.tally(0).flow().arrived > arrived)
      lengths_[source_slot_] = until(network, source_slot_);
    return length;
  }

  /// Starts the true network and runs it to the first arrival; returns the time of that.
  double open_cycle(StreamAddress address, const Deadline& deadline) {
    true_network_.start(address);
    double time = 0;
    while (items(true_network_) == 0) time += step(true_network_, deadline);
    return time;
  }

  Fraction close_cycle(const Deadline& deadline) {
    double time = 0;
    while (items(true_network_) > 0) time += step(true_network_, deadline);
    true_network_.update_tallies();
    return observed(measure_, station_, true_network_.tally(0), time);
  }

  /// A clocked cycle runs from one emptying tick to the next, and any other from one arrival at the
  /// empty buffer to the next.
  double ordinary_cycle(const Deadline& deadline) {
    const double idle_before = open_cycle(address_ / 0, deadline);
    const double busy = close_cycle(deadline).denominator;
    if (measure_.metric == Metric::loss) return busy;
    return busy + (station_.clocked() ? idle_before : until(true_network_, source_slot_));
  }

  void hand_over(Network& from, Network& to) {
    from.update_tallies();
    to.restore(from.state());
    to.redraw(lengths_, stream_);
  }

  double tilted_cycle(const Deadline& deadline) {
    stream_ = Stream(address_ / 1);
    tilted_network_.start(address_ / 2);
    open_cycle(address_ / 3, deadline);
    hand_over(true_network_, tilted_network_);
    double time = 0;
    while (items(tilted_network_) < goal_) {
      time += step(tilted_network_, deadline);
      if (items(tilted_network_) == 0) return 0;
    }
    const Flow& flow = tilted_network_.tally(0).flow();
    const double service_age = station_.clocked() ? 0 : time - flow.service;
    const double likelihood =
        std::exp(tilted_->gap.log_likelihood(flow.arrived, time, 0) +
                 tilted_->service.log_likelihood(flow.served, flow.service, service_age));
    hand_over(tilted_network_, true_network_);
    return likelihood * close_cycle(deadline).numerator;
  }

  const Station& station_;
  Measure measure_;
  std::int64_t goal_;
  std::shared_ptr<const Tilted> tilted_;
  Network true_network_;
  Network tilted_network_;
  std::size_t source_slot_;
  std::vector<double> lengths_;
  StreamAddress address_{0};
  Stream stream_;
  Fraction seen_;
  std::uint64_t events_ = 0;
  std::uint64_t steps_ = 0;
};

bool is_single_buffer(const Spec& spec) {
  if (spec.stations.size() != 1 || spec.sources.size() != 1 || spec.sources[0].batch != 1)
    return false;
  const Station& station = spec.stations[0];
  const Law& gap = spec.sources[0].every;
  return station.servers <= 1 && !station.breakdown && station.next.empty() && station.load() < 1 &&
         station.service.mean() > 0 && Tilt::applies_to(gap) && Tilt::applies_to(station.service) &&
         (!station.clocked() || gap.exponential_rate());
}

}  // namespace

std::optional<Experiment> tilted_cycles(const Spec& spec, const Measure& measure) {
  constexpr std::int64_t fewest_items = 4;
  const std::int64_t goal =
      measure.metric == Metric::loss ? spec.stations[0].capacity() : measure.items();
  if (measure.metric == Metric::wait_exceeds || goal < fewest_items || !is_single_buffer(spec))
    return std::nullopt;
  const Law& gap = spec.sources[0].every;
  const Law& service = spec.stations[0].service;
  const auto slope = filling_slope(gap, service);
  if (!slope) return std::nullopt;
  auto tilted = std::make_shared<Tilted>(Tilted{{gap, -*slope}, {service, *slope}, spec});
  tilted->spec.sources[0].every = tilted->gap.tilted();
  tilted->spec.stations[0].service = tilted->service.tilted();
  return Experiment{.span = Experiment::Span::from_start,
                    .columns = 2,
                    .make_replication =
                        [&spec, measure, tilted] {
                          return std::make_unique<TiltedCycles>(spec, measure, tilted);
                        },
                    .method = "exponential tilting"};
}

}  // namespace relsim::queue
