#include "models/queue/simulate/rare/item_path.hpp"

#include <algorithm>
#include <utility>

#include "models/queue/simulate/rare/forced_timers.hpp"
#include "models/queue/simulate/rare/item_importance.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

class ItemPath : public Path {
 public:
  ItemPath(const Spec& spec, const Measure& measure, bool coarse)
      : spec_(spec),
        measure_(measure),
        coarse_(coarse),
        ends_at_loss_(measure.traits().subject == MeasureTraits::Subject::first_loss),
        mission_(measure.metric == Metric::overflow ? measure.argument : never),
        network_(spec),
        importance_(spec, network_, measure),
        phases_(spec),
        tally_(network_.tally_of(measure)) {
    if (ends_at_loss_) measure_.metric = Metric::loss;
    network_.forget_backlog();
    network_.tally_only({measure_});
    tally_.watch(measure_, network_.layout().rounding);
    if (coarse) return;
    const std::vector<std::size_t> stations = spec.bearing_on(measure.stations(spec));
    has_rare_choices_ = network_.let_force(stations);
    timers_ = ForcedTimers(spec, network_, stations, measure.station);
  }

  void start(StreamAddress address, double stratum) override {
    network_.start(address / 0);
    stream_ = Stream(address / 1);
    if (!ends_at_loss_) phases_.apply(network_, stratum, stream_);
    earlier_events_ = 0;
    time_ = noted_ = 0;
    is_over_ = false;
    level_ = 0;
    importance_.note_phases();
    update_level(0);
  }
  void restart() override {
    const std::uint64_t earlier = events();
    start(StreamAddress(stream_(), stream_.sampler()), stream_.uniform());
    earlier_events_ = earlier;
  }
  [[nodiscard]] int top() const override { return coarse_ ? 1 : importance_.top(); }
  [[nodiscard]] int level() const override { return level_; }
  [[nodiscard]] double size_of(int level) const override { return importance_.size_of(level); }
  [[nodiscard]] double events_ahead() const override {
    return coarse_ ? 0 : importance_.events_ahead();
  }
  [[nodiscard]] std::string cause() const override { return coarse_ ? "" : importance_.cause(); }
  [[nodiscard]] bool is_over() const override { return is_over_; }
  [[nodiscard]] std::uint64_t events() const override {
    return earlier_events_ + network_.events();
  }
  [[nodiscard]] double step_cost() const override {
    /// Measured on single stations. Each copy draws every timer anew.
    constexpr double least_cost = 4;
    return least_cost + static_cast<double>(network_.layout().slots) / 4;
  }

  Step advance(double duration, Band band, const Deadline& deadline) override {
    const int max_events = has_rare_choices_ || !timers_.empty() ? 1 : 1000;
    const bool forcible = is_covered(calendar().next_slot(), calendar().next_time());
    Step step;
    for (int event = 0; event < max_events && band.holds(level_) && !step.complete && !is_over_;
         ++event) {
      if (run_to_next_event(duration, step, deadline)) update_level(take_count());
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
    for (std::uint64_t event = 1; !step.complete && !is_over_; ++event) {
      if (event % events_between_polls == 0) deadline.check();
      run_to_next_event(duration, step, deadline);
    }
    forget_observations();
    update_level(0);
    return is_over_ ? step.length : duration;
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    network_.updated_tally(measure_.station);
    const Fraction seen = observed(measure_, spec_.stations[measure_.station], tally_, time_);
    if (ends_at_loss_) {
      const bool is_life = mission_ == never;
      sums[is_life ? 1 : 0] += seen.numerator > 0 ? last_weight : 0;
      if (is_life) sums[0] += weight * time_;
    } else {
      const double own = measure_.traits().counts_events() ? last_weight : weight;
      sums[0] += own * seen.numerator;
      sums[1] += own * seen.denominator;
    }
    forget_observations();
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1, {network_.state()});
    saved_[place].network = network_.state();
    saved_[place].level = level_;
    saved_[place].is_over = is_over_;
  }
  void restore(std::size_t place) override {
    network_.restore(saved_[place].network);
    level_ = saved_[place].level;
    is_over_ = saved_[place].is_over;
    importance_.note_phases();
  }
  void redraw() override { network_.redraw(stream_); }

  Choices& choices() override { return network_.choices(); }
  [[nodiscard]] double biasing_share() const override {
    if (!has_rare_choices_) return 0;
    return ForcedTimers::biased_share_of_steps * ForcedTimers::thinning(network_.state());
  }
  [[nodiscard]] double forcing_pace() const override {
    return coarse_ ? 0 : std::max(timers_.pace(), importance_.pace());
  }
  void refresh_level() override {
    if (importance_.pace() > 0) update_level(0);
  }

  double force() override {
    if (timers_.empty()) return 0;
    const auto [slot, law, choices] = timers_.pick(stream_);
    const double now = network_.state().now;
    if (!is_covered(slot, now)) return 0;
    const double hazard = law->hazard(length_of(slot) - (calendar().time_of(slot) - now));
    network_.bring_forward(slot);
    handle_next_event(Deadline());
    update_level(take_count());
    return hazard * choices;
  }

 private:
  struct Saved {
    SimulationState network;
    int level = 0;
    bool is_over = false;
  };

  [[nodiscard]] const Calendar& calendar() const { return network_.state().calendar; }

  [[nodiscard]] double length_of(std::size_t slot) const {
    const std::size_t first = network_.layout().first_source_slot;
    return slot >= first ? network_.state().detail.emitters[slot - first].gap.length
                         : network_.server_of(slot).span;
  }
  [[nodiscard]] bool is_covered(std::size_t slot, double time) const {
    return timers_.has(slot) && timers_.covers(slot, length_of(slot), time, forcing_pace());
  }

  /// Returns whether there was one before the duration or the mission ended.
  bool run_to_next_event(double duration, Step& step, const Deadline& deadline) {
    const double until_next = until_next_event();
    const double of_mission = mission_ - network_.time_since_start() + network_.layout().rounding;
    const double left = std::max(0.0, std::min(duration - step.length, of_mission));
    step.complete = until_next > left;
    is_over_ = step.complete && mission_ < never && of_mission <= duration - step.length;
    step.length += std::min(until_next, left);
    step.complete ? network_.pass(left) : handle_next_event(deadline);
    return !step.complete;
  }

  void handle_next_event(const Deadline& deadline) {
    const Layout& layout = network_.layout();
    const std::uint64_t changes = network_.source_phase_changes();
    network_.handle_next_event();
    if (network_.source_phase_changes() != changes) importance_.note_phases();
    is_over_ = ends_at_loss_ && tally_.flow().lost > 0;
    if (network_.state().now >= layout.epoch && until_next_event() > layout.rounding)
      network_.run(0, deadline);
  }

  /// The items that the measure has counted since the last call.
  double take_count() {
    if (!measure_.traits().counts_events()) return 0;
    const double count =
        measure_.metric == Metric::byte_loss
            ? tally_.flow_of(measure_).lost
            : observed(measure_, spec_.stations[measure_.station], tally_, 0).numerator;
    return count - std::exchange(noted_, count);
  }

  void forget_observations() {
    network_.updated_tally(measure_.station);
    tally_.clear();
    time_ = noted_ = 0;
  }

  /// A coarse path stays at level 1 for as long as it is near the event, so that a cluster of them
  /// is one entry.
  void update_level(double counted) {
    if (!coarse_) {
      level_ = importance_.level(counted);
      return;
    }
    const SimulationState& state = network_.state();
    const bool is_reached = measure_.metric == Metric::state
                                ? state.stations[measure_.station].items >= measure_.items()
                            : measure_.metric == Metric::blocked
                                ? state.detail.stations[measure_.station].blocked > 0
                                : counted > 0;
    level_ = is_reached || (level_ == 1 && importance_.is_near(importance_.level(0))) ? 1 : 0;
  }

  const Spec& spec_;
  Measure measure_;  ///< For a first loss, the `loss`.
  bool coarse_;
  bool ends_at_loss_;
  double mission_;
  ItemNetwork network_;
  ItemImportance importance_;
  StartingPhases phases_;
  Tally& tally_;
  ForcedTimers timers_;
  bool has_rare_choices_ = false;
  std::vector<Saved> saved_;
  Stream stream_;
  std::uint64_t earlier_events_ = 0;
  double time_ = 0;
  double noted_ = 0;  ///< The measure's count after the last event.
  int level_ = 0;
  bool is_over_ = false;
};

}  // namespace

bool has_item_levels(const Spec& spec, const Measure& measure) {
  const ItemNetwork network(spec);
  return ItemImportance(spec, network, measure).has_goal();
}

std::unique_ptr<Path> make_item_path(const Spec& spec, const Measure& measure, bool coarse) {
  return std::make_unique<ItemPath>(spec, measure, coarse);
}

}  // namespace relsim::queue
