#include <algorithm>
#include <utility>

#include "models/queue/simulate/items/item_network.hpp"
#include "models/queue/simulate/recurrence.hpp"
#include "models/queue/simulate/replications.hpp"
#include "models/queue/simulate/simulate.hpp"

namespace relsim::queue {
namespace {

class FirstLoss : public Replication {
 public:
  FirstLoss(const Spec& spec, const Measure& measure) : measure_(measure), network_(spec) {
    network_.tally_only({});
    network_.forget_backlog();
    network_.halt_at_loss(measure.station);
  }

  void start(StreamAddress address) override {
    network_.start(address);
    is_collected_ = false;
  }
  void advance(double duration, const Deadline& deadline) override {
    const double left = is_chance() ? measure_.argument - network_.time_since_start() : never;
    network_.run(std::clamp(left, 0.0, duration), deadline);
  }
  void collect(Observations& sums) override {
    if (!network_.is_halted() || std::exchange(is_collected_, true)) return;
    sums.columns[0] += is_chance() ? 1 : network_.time_since_start();
  }
  [[nodiscard]] std::uint64_t events() const override { return network_.events(); }
  void trace_to(Tracer& tracer) override { network_.trace_to(tracer); }

 private:
  [[nodiscard]] bool is_chance() const { return measure_.metric == Metric::overflow; }

  Measure measure_;
  ItemNetwork network_;
  bool is_collected_ = false;
};

}  // namespace

std::unique_ptr<Replication> first_loss_replication(const Spec& spec, const Measure& measure) {
  return std::make_unique<FirstLoss>(spec, measure);
}

bool never_comes(const Spec& spec, const Measure& measure) {
  if (measure.metric != Metric::time_to_overflow || !may_repeat_itself(spec)) return false;
  ItemNetwork network(spec);
  network.halt_at_loss(measure.station);
  network.start(StreamAddress(0));
  return run_to_recurrence(spec, network, Deadline()).has_value();
}

}  // namespace relsim::queue
