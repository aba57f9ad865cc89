#include "models/system/simulate/rare/system_path.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "models/system/simulate/rare/forcing.hpp"
#include "models/system/simulate/replications.hpp"

namespace relsim::system {
namespace {

class SystemPath : public Path {
 public:
  /// A coarse path has no importance function.
  SystemPath(std::shared_ptr<const RareEventTarget> target,
             std::unique_ptr<ImportanceFunction> importance)
      : target_(std::move(target)),
        goal_(target_->goal),
        importance_(std::move(importance)),
        forcing_(*target_->layout, *target_->rough, goal_),
        draws_(*target_->layout),
        state_(initial_state()),
        biases_start_(goal_.mission == never && has_unsound_units(target_->layout->spec)) {
    if (importance_) has_rare_choices_ = draws_.let_force(goal_.mission);
  }

  void start(StreamAddress address, double stratum) override {
    draws_.restart(address / 0);
    stream_ = Stream(address / 1);
    events_ = 0;
    // Which states share a place decides which are assessed twice, and must not depend on the past.
    assessments_ += odds_.size() - assessments_ % odds_.size();
    begin(stratum);
  }
  void restart() override { begin(stream_.uniform()); }
  [[nodiscard]] int top() const override { return importance_ ? importance_->top() : 1; }
  [[nodiscard]] int level() const override { return state_.level; }
  [[nodiscard]] double size_of(int level) const override {
    return importance_ ? importance_->size_of(level) : 0;
  }
  [[nodiscard]] double events_ahead() const override {
    return importance_ ? importance_->events_ahead(state_.simulator) : 0;
  }
  [[nodiscard]] std::string cause() const override {
    return importance_ ? importance_->cause() : "";
  }
  [[nodiscard]] bool is_over() const override { return state_.over; }
  [[nodiscard]] std::uint64_t events() const override { return events_; }
  [[nodiscard]] double step_cost() const override {
    /// A copy of the simulator costs about one event for so many units.
    constexpr double units_per_event = 8;
    if (!importance_) return 1;
    return (importance_->cost() + target_->layout->units / units_per_event) /
           plain_event_cost(*target_->layout);
  }

  Step advance(double duration, Band /*band*/, const Deadline& deadline) override {
    if (is_quiet()) {
      state_.now = importance_->quiet_until();
      return {skip(state_.now, deadline)};
    }
    const double end = importance_ ? importance_->next_epoch(state_.now) : goal_.mission;
    const double to_end = std::max(0.0, end - state_.now);
    const double limit = std::min(to_end, state_.until_refresh);
    const bool cut_short = limit < duration;
    const Index timer = state_.pace > 0 ? state_.simulator.next_hazardous_timer() : no_index;
    const bool forcible = timer != no_index &&
                          forcing_.covers(timer, state_.simulator.final_hazard(timer), state_.pace);
    const SystemSimulator::Stretch stretch = run(cut_short ? limit : duration, deadline);
    const bool at_end = stretch.complete && cut_short && limit == to_end;
    state_.now = at_end ? end : state_.now + stretch.length;
    state_.until_refresh = std::max(0.0, state_.until_refresh - stretch.length);
    if (at_end && end == goal_.mission) {
      finish();
    } else if (!stretch.complete || cut_short) {
      assess();
    }
    return {stretch.length, stretch.complete && !cut_short, forcible && !stretch.complete};
  }

  [[nodiscard]] double until_next_event() const override {
    return state_.simulator.until_next_event();
  }

  double skip(double duration, const Deadline& deadline) override {
    double passed = 0;
    for (bool complete = false; !complete && !is_final();) {
      const SystemSimulator::Stretch stretch = run(std::max(0.0, duration - passed), deadline);
      passed += stretch.length;
      complete = stretch.complete;
    }
    state_.monitors.clear(state_.simulator);
    assess();
    return passed;
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const Observable& observable = target_->observables[i];
      if (observable.kind == Observable::Kind::cost) {
        const double paid = state_.monitors.paid_at_instants(i, state_.simulator);
        const double accrued = state_.monitors.read(i, state_.simulator) - paid;
        sums[i] += weight_of_run_ * (weight * accrued + last_weight * paid);
        continue;
      }
      const bool is_integral =
          !observable.is_count() && (goal_.mission == never || observable.integrated);
      if (is_integral || observable.is_count() || unread_end_) {
        sums[i] += weight_of_run_ * (is_integral ? weight : last_weight) *
                   state_.monitors.read(i, state_.simulator);
      }
    }
    state_.monitors.clear(state_.simulator);
    unread_end_ = false;
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1, state_);
    saved_[place] = state_;
  }
  void restore(std::size_t place) override { state_ = saved_[place]; }
  void redraw() override { state_.simulator.redraw(stream_); }

  Choices& choices() override { return draws_.choices(); }
  [[nodiscard]] double biasing_share() const override {
    return has_rare_choices_ && !is_quiet() ? 1 : 0;
  }
  [[nodiscard]] double forcing_pace() const override { return state_.pace; }

  double force() override {
    // Many tries start from one state, with other states assessed in between.
    GroupDistribution& odds = odds_[state_.number % odds_.size()];
    if (std::exchange(odds.state, state_.number) != state_.number) {
      if (std::exchange(last_assessed_, state_.number) != state_.number)
        importance_->level(state_.simulator, state_.now);
      forcing_.weigh(*importance_, state_.simulator, state_.pace, odds.shares);
    }
    const Forcing::Pick pick = forcing_.pick(odds.shares, stream_);
    const double hazard = state_.simulator.hazard(pick.timer);
    if (hazard == 0 || !forcing_.covers(pick.timer, hazard, state_.pace)) return 0;
    const std::uint64_t before = state_.simulator.events();
    state_.simulator.force(pick.timer);
    events_ += state_.simulator.events() - before;
    state_.monitors.pass(0, state_.simulator);
    assess();
    return hazard / pick.chance;
  }

  void refresh_level() override {
    if (state_.changes_with_time) assess();
  }

 private:
  void assess() {
    if (is_final()) finish();
    if (!importance_) {
      state_.level = static_cast<int>(goal_.is_reached(state_.simulator));
      return;
    }
    if (is_quiet()) {
      state_.level = 0;
      state_.pace = 0;
      return;
    }
    state_.level = importance_->level(state_.simulator, state_.now);
    state_.pace =
        state_.level < top() ? forcing_.pace(*importance_, state_.simulator, state_.now) : 0;
    state_.until_refresh = importance_->time_to_refresh();
    state_.changes_with_time = importance_->changes_with_time();
    state_.number = last_assessed_ = ++assessments_;
  }

  struct State {
    SystemSimulator simulator;
    Monitors monitors;
    double now = 0;
    int level = 0;
    double pace = 0;
    double until_refresh = never;
    bool changes_with_time = false;
    bool over = false;
    std::uint64_t number = 0;  ///< It counts the assessments.
  };
  struct GroupDistribution {
    std::uint64_t state = 0;
    std::vector<double> shares;
  };

  State initial_state() {
    SystemSimulator simulator(*target_->layout, draws_);
    if (!importance_ && !goal_.is_stock) {
      simulator.watch(goal_.subject);
    } else {
      simulator.watch_everything();
    }
    Monitors monitors(*target_->layout, target_->observables, goal_.mission == never, simulator);
    return {std::move(simulator), std::move(monitors)};
  }

  void begin(double stratum) {
    // In the long run, unsound units are made likelier and the whole path is weighted for that.
    if (biases_start_) draws_.choices().bias(std::exchange(stratum, stream_.uniform()));
    state_.simulator.start();
    weight_of_run_ = biases_start_ ? draws_.choices().unbias() : 1;
    if (biases_start_ && importance_) importance_->take_as_usual(state_.simulator, weight_of_run_);
    target_->phases.apply(state_.simulator, stratum, stream_);
    state_.monitors.start(state_.simulator);
    state_.now = 0;
    state_.over = unread_end_ = false;
    assess();
  }

  SystemSimulator::Stretch run(double duration, const Deadline& deadline) {
    const std::uint64_t before = state_.simulator.events();
    const SystemSimulator::Stretch stretch = state_.simulator.run(duration, deadline);
    events_ += state_.simulator.events() - before;
    state_.monitors.pass(stretch.length, state_.simulator);
    return stretch;
  }

  [[nodiscard]] bool is_quiet() const {
    return importance_ && state_.now < importance_->quiet_until();
  }
  [[nodiscard]] bool is_final() const {
    return goal_.counts == Goal::Counts::first_event && goal_.is_reached(state_.simulator);
  }
  void finish() { state_.over = unread_end_ = true; }

  std::shared_ptr<const RareEventTarget> target_;
  Goal goal_;
  std::unique_ptr<ImportanceFunction> importance_;
  Forcing forcing_;
  Draws draws_;
  State state_;
  bool biases_start_;
  double weight_of_run_ = 1;
  std::vector<State> saved_;
  Stream stream_;
  std::uint64_t events_ = 0;
  bool has_rare_choices_ = false;
  std::uint64_t assessments_ = 0;
  std::uint64_t last_assessed_ = 0;
  std::array<GroupDistribution, 64> odds_;
  bool unread_end_ = false;
};

}  // namespace

std::unique_ptr<Path> make_path(std::shared_ptr<const RareEventTarget> target, bool coarse,
                                const Deadline& deadline) {
  std::unique_ptr<ImportanceFunction> importance;
  if (!coarse)
    importance = ImportanceFunction::of(*target->layout, *target->rough, target->goal, deadline);
  if (!coarse && !importance) return nullptr;
  return std::make_unique<SystemPath>(std::move(target), std::move(importance));
}

}  // namespace relsim::system
