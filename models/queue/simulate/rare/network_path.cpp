#include "models/queue/simulate/rare/network_path.hpp"

#include <algorithm>
#include <utility>

#include "models/queue/simulate/rare/forced_timers.hpp"
#include "models/queue/simulate/rare/importance_function.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

class NetworkPath : public Path {
 public:
  NetworkPath(const Spec& spec, const Measure& measure, bool coarse)
      : spec_(spec),
        measure_(measure),
        coarse_(coarse),
        network_(spec),
        importance_(spec, network_, measure),
        phases_(spec),
        service_rate_(1 / spec.stations[measure.station].service.mean()),
        gaps_(spec.sources.size()) {
    network_.forget_backlog();
    network_.tally_only({measure});
    network_.tally(measure.station).watch(measure, network_.layout().rounding);

    if (coarse || importance_.is_downward()) return;
    const std::vector<std::size_t> stations = spec.upstream_of({measure.station});
    has_rare_choices_ = network_.let_force(stations);
    timers_ = ForcedTimers(spec, network_, stations, measure.station);
  }

  void start(StreamAddress address, double stratum) override {
    network_.start(address / 0);
    stream_ = Stream(address / 1);
    phases_.apply(network_, stratum, stream_);
    for (std::size_t source = 0; source < gaps_.size(); ++source) {
      gaps_[source] = calendar().time_of(network_.layout().slot_of_source(source));
    }
    time_ = item_time_ = inside_ = 0;
    noted_ = {};
    update_level();
  }
  void restart() override { start(StreamAddress(stream_(), stream_.sampler()), stream_.uniform()); }
  [[nodiscard]] int top() const override { return coarse_ ? 1 : importance_.top(); }
  [[nodiscard]] int level() const override { return level_; }
  [[nodiscard]] double size_of(int level) const override { return importance_.size_of(level); }
  [[nodiscard]] double events_ahead() const override {
    return coarse_ ? 0 : importance_.events_ahead();
  }
  [[nodiscard]] std::string cause() const override { return coarse_ ? "" : importance_.cause(); }
  [[nodiscard]] std::uint64_t events() const override { return network_.events(); }
  [[nodiscard]] double step_cost() const override {
    /// Measured on single stations. Each copy draws every timer anew.
    constexpr double least_cost = 5;
    const Station& station = spec_.stations[measure_.station];
    const double in_service =
        std::min(station.traffic.total() / service_rate_, static_cast<double>(station.servers));
    return least_cost + (static_cast<double>(network_.layout().slots) + in_service) / 4;
  }

  Step advance(double duration, Band band, const Deadline& deadline) override {
    const int max_events = has_rare_choices_ || !timers_.empty() ? 1 : 1000;
    const bool forcible = is_covered(calendar().next_slot(), calendar().next_time());
    Step step;
    for (int event = 0; event < max_events && band.holds(level_) && !step.complete; ++event) {
      const std::uint64_t before = network_.events();
      run_to_next_event(duration, step, deadline);
      if (network_.events() != before) update_level();
    }
    time_ += step.length;
    step.forcible = forcible && !step.complete;
    return step;
  }

  [[nodiscard]] double until_next_event() const override {
    return calendar().next_time() - network_.state().now;
  }

  double skip(double duration, const Deadline& deadline) override {
    constexpr std::uint64_t events_between_polls = 4096;
    Step step;
    for (std::uint64_t event = 1; !step.complete; ++event) {
      if (event % events_between_polls == 0) deadline.check();
      run_to_next_event(duration, step, deadline);
    }
    forget_observations();
    just_lost_ = 0;
    update_level();
    return duration;
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    const Tally& tally = network_.updated_tally(measure_.station);
    const Metric metric = measure_.metric;
    Fraction seen = observed(measure_, spec_.stations[measure_.station], tally, time_);
    // Waits are counted as they pass, while the level is still that of the queue that makes them.
    if (measure_.traits().is_mean_wait()) seen.numerator = item_time_;
    const bool counts_items = metric == Metric::loss || metric == Metric::wait_exceeds;
    const bool is_per_time =
        metric == Metric::state || metric == Metric::queue_length || metric == Metric::in_system;
    sums[0] += (counts_items ? last_weight : weight) * seen.numerator;
    sums[1] += (is_per_time ? weight : last_weight) * seen.denominator;
    forget_observations();
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1, {network_.state()});
    saved_[place].network = network_.state();
    saved_[place].gaps = gaps_;
    saved_[place].inside = inside_;
    saved_[place].level = level_;
  }
  void restore(std::size_t place) override {
    network_.restore(saved_[place].network);
    gaps_ = saved_[place].gaps;
    inside_ = saved_[place].inside;
    level_ = saved_[place].level;
  }
  void redraw() override { network_.redraw(gaps_, stream_); }

  Choices& choices() override { return network_.choices(); }
  [[nodiscard]] double biasing_share() const override {
    if (!has_rare_choices_) return 0;
    return ForcedTimers::biased_share_of_steps * ForcedTimers::thinning(network_.state());
  }
  [[nodiscard]] double forcing_pace() const override { return timers_.pace(); }

  double force() override {
    const auto [slot, law, choices] = timers_.pick(stream_);
    const double now = network_.state().now;
    if (!is_covered(slot, now)) return 0;
    const double hazard = law->hazard(length_of(slot) - (calendar().time_of(slot) - now));
    network_.bring_forward(slot);
    handle_next_event(Deadline());
    update_level();
    return hazard * choices;
  }

 private:
  struct Saved {
    SimulationState network;
    std::vector<double> gaps;
    double inside = 0;
    int level = 0;
  };

  [[nodiscard]] const Calendar& calendar() const { return network_.state().calendar; }

  [[nodiscard]] double length_of(std::size_t slot) const {
    const Layout& layout = network_.layout();
    return slot >= layout.first_source_slot ? gaps_[slot - layout.first_source_slot]
                                            : network_.server_of(slot).span;
  }
  [[nodiscard]] bool is_covered(std::size_t slot, double time) const {
    return timers_.has(slot) && timers_.covers(slot, length_of(slot), time, forcing_pace());
  }

  /// Events are taken one by one, so that a burst within one instant can be split too.
  void run_to_next_event(double duration, Step& step, const Deadline& deadline) {
    const double until_next = until_next_event();
    const double left = std::max(0.0, duration - step.length);
    step.complete = until_next > left;
    const double length = std::min(until_next, left);
    if (measure_.traits().is_mean_wait() && inside_ > 0) {
      const bool counts_service = measure_.metric == Metric::sojourn;
      item_time_ +=
          length *
          (inside_ -
           (counts_service ? 0 : network_.items_being_served(measure_.station, measure_.source)));
    }
    step.complete ? network_.pass(length) : handle_next_event(deadline);
    step.length += length;
  }

  /// Notes the length of each gap that begins. The network's own hot path is spared that.
  void handle_next_event(const Deadline& deadline) {
    const Layout& layout = network_.layout();
    const std::size_t slot = network_.handle_next_event();
    if (slot >= layout.first_source_slot) {
      gaps_[slot - layout.first_source_slot] = calendar().time_of(slot) - network_.state().now;
    }
    const Flow& flow = network_.tally(measure_.station).flow(measure_.source);
    just_lost_ = measure_.metric == Metric::loss ? flow.lost - noted_.lost : 0;
    inside_ +=
        (flow.arrived - flow.lost - flow.served) - (noted_.arrived - noted_.lost - noted_.served);
    noted_ = flow;
    if (network_.state().now >= layout.epoch && until_next_event() > layout.rounding)
      network_.run(0, deadline);
  }

  void forget_observations() {
    network_.updated_tally(measure_.station).clear();
    time_ = item_time_ = 0;
    noted_ = {};
  }

  void update_level() {
    level_ = coarse_ ? static_cast<int>(importance_.is_reached())
                     : importance_.level(std::exchange(just_lost_, 0));
  }

  const Spec& spec_;
  Measure measure_;
  bool coarse_;
  Network network_;
  ImportanceFunction importance_;
  StartingPhases phases_;
  double service_rate_;
  bool has_rare_choices_ = false;
  ForcedTimers timers_;
  std::vector<double> gaps_;  ///< By source: the length of the gap under way.
  std::vector<Saved> saved_;
  Stream stream_;
  double time_ = 0;
  // These count the measured items: all at the station, or one source's.
  double inside_ = 0;
  double item_time_ =
      0;  ///< The time that they have waited, or been inside, since the last collection.
  double just_lost_ = 0;
  Flow noted_;  ///< The tally after the last event.
  int level_ = 0;
};

}  // namespace

std::unique_ptr<Path> make_path(const Spec& spec, const Measure& measure, bool coarse) {
  return std::make_unique<NetworkPath>(spec, measure, coarse);
}

}  // namespace relsim::queue
