#include "models/queue/simulate/rare/tilted_cycles.hpp"

#include <cmath>

#include "models/queue/simulate/rare/tilt.hpp"
#include "sim/random/variates.hpp"

namespace relsim::queue {
namespace {

struct Tilted {
  Tilt gap;
  Tilt service;
};

/// A buffer starts afresh each time an item finds it empty, so a long-run ratio is that of two
/// means over such a cycle. A replication runs two. An ordinary one gives the denominator. The
/// other runs under the tilted laws until the buffer is as full as the measure asks, and under the
/// true ones from then on; weighted by its likelihood ratio, it gives the numerator.
///
/// It keeps the times left, not a clock, since a gamma law may have much of its mass below any
/// clock's rounding.
class TiltedCycles : public Replication {
 public:
  TiltedCycles(const Spec& spec, const Measure& measure, std::shared_ptr<const Tilted> tilted)
      : station_(spec.stations[0]),
        is_loss_(measure.metric == Metric::loss),
        goal_(is_loss_ ? station_.capacity() : measure.items()),
        tilted_(std::move(tilted)),
        gaps_(spec.sources[0].arrivals.gap),
        services_(station_.service),
        tilted_gaps_(tilted_->gap.tilted()),
        tilted_services_(tilted_->service.tilted()) {}

  void start(StreamAddress address) override {
    std::uint64_t purpose = 0;
    for (Variates* each : {&gaps_, &services_, &tilted_gaps_, &tilted_services_})
      each->restart(address / purpose++);
    events_ = 0;
  }
  void advance(double /*duration*/, const Deadline& deadline) override {
    const Cycle ordinary = run_cycle(false, deadline);
    denominator_ = is_loss_ ? ordinary.arrived : ordinary.time;
    const Cycle filling = run_cycle(true, deadline);
    const double seen = is_loss_ ? filling.lost : filling.time_at_goal;
    numerator_ = seen > 0 ? seen * std::exp(filling.log_likelihood) : 0;
  }
  void collect(Observations& sums) override {
    sums.columns[0] += numerator_;
    sums.columns[1] += denominator_;
  }
  [[nodiscard]] std::uint64_t events() const override { return events_; }
  void trace_to(Tracer& /*tracer*/) override {}

 private:
  struct Cycle {
    double time = 0;
    double time_at_goal = 0;
    double arrived = 1;
    double lost = 0;
    double log_likelihood = 0;
  };

  /// A clocked cycle runs from one emptying tick to the next, and any other from one arrival at the
  /// empty buffer to the next.
  Cycle run_cycle(bool is_tilted, const Deadline& deadline) {
    constexpr std::uint64_t events_between_polls = 1 << 16;
    Cycle cycle;
    const auto draw = [&](Variates& own, Variates& tilted, const Tilt& tilt) {
      if (!is_tilted) return own.next();
      const double value = tilted.next();
      cycle.log_likelihood += tilt.log_likelihood(value);
      return value;
    };
    double to_departure = draw(services_, tilted_services_, tilted_->service);
    if (station_.clocked()) {
      cycle.time = gaps_.next();
      to_departure -= std::fmod(cycle.time, to_departure);
    }
    double to_arrival = draw(gaps_, tilted_gaps_, tilted_->gap);
    for (std::int64_t items = 1; items > 0;) {
      if (++events_ % events_between_polls == 0) deadline.check();
      const double passed = std::min(to_departure, to_arrival);
      cycle.time += passed;
      cycle.time_at_goal += items == goal_ ? passed : 0;
      to_arrival -= passed;
      to_departure -= passed;
      if (to_departure == 0) {
        if (--items > 0) to_departure = draw(services_, tilted_services_, tilted_->service);
        continue;
      }
      ++cycle.arrived;
      items < station_.capacity() ? void(++items) : void(++cycle.lost);
      is_tilted &= items < goal_;
      to_arrival = draw(gaps_, tilted_gaps_, tilted_->gap);
    }
    if (!station_.clocked()) cycle.time += to_arrival;
    return cycle;
  }

  const Station& station_;
  bool is_loss_;
  std::int64_t goal_;
  std::shared_ptr<const Tilted> tilted_;
  Variates gaps_, services_, tilted_gaps_, tilted_services_;
  double numerator_ = 0;
  double denominator_ = 0;
  std::uint64_t events_ = 0;
};

/// With one source, the order of service changes no count of items.
constexpr Support<Feature> tilting{
    "exponential tilting",
    {Feature::clock, Feature::finite_capacity, Feature::preemption, Feature::last_in_first_out}};

bool is_single_buffer(const Spec& spec) {
  if (!tilting.handles(features_of(spec)) || spec.stations.size() != 1 || spec.sources.size() != 1)
    return false;
  const Station& station = spec.stations[0];
  const ArrivalProcess& arrivals = spec.sources[0].arrivals;
  const auto is_simple = [](const Law& law) {
    return law.constant_value() || law.unshifted_gamma();
  };
  return station.load() < 1 && station.service.mean() > 0 && is_simple(arrivals.gap) &&
         is_simple(station.service) && (!station.clocked() || arrivals.is_poisson());
}

}  // namespace

std::optional<Experiment> tilted_cycles(const Spec& spec, const Measure& measure) {
  constexpr std::int64_t min_items = 4;
  const std::int64_t goal =
      measure.metric == Metric::loss ? spec.stations[0].capacity() : measure.items();
  if (measure.metric == Metric::wait_exceeds || goal < min_items || !is_single_buffer(spec))
    return std::nullopt;
  const Law& gap = spec.sources[0].arrivals.gap;
  const Law& service = spec.stations[0].service;
  const auto slope = filling_slope(gap, service);
  if (!slope) return std::nullopt;
  const auto tilted = std::make_shared<const Tilted>(Tilted{{gap, -*slope}, {service, *slope}});
  return Experiment{.span = Experiment::Span::from_start,
                    .columns = 2,
                    .make_replication =
                        [&spec, measure, tilted] {
                          return std::make_unique<TiltedCycles>(spec, measure, tilted);
                        },
                    .method = "exponential tilting"};
}

}  // namespace relsim::queue
