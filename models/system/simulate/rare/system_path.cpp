#include "models/system/simulate/rare/system_path.hpp"

#include <algorithm>

namespace relsim::system {
namespace {

using Seen = Probe::Kind;

bool is_count(const Probe& probe) {
  return probe.kind == Seen::failures || probe.kind == Seen::demands ||
         probe.kind == Seen::shortages;
}

bool is_final_at_goal(const Probe& probe) {
  return probe.kind == Seen::has_failed || probe.kind == Seen::was_short;
}

class SystemPath : public Path {
 public:
  SystemPath(std::shared_ptr<const Quest> quest, bool coarse, const Deadline& deadline)
      : quest_(std::move(quest)),
        goal_(quest_->goal),
        draws_(quest_->layout->spec),
        state_(initial_state(coarse)),
        ends_at_goal_(std::all_of(quest_->probes.begin(), quest_->probes.end(), is_final_at_goal)) {
    if (coarse) return;
    // Every path of the measure must have the same levels, whatever its own start.
    draws_.restart(StreamAddress(0));
    state_.machine.start();
    compass_ = Compass::of(*quest_->layout, goal_, state_.machine, deadline);
  }

  [[nodiscard]] bool has_compass() const { return compass_.has_value(); }

  void start(StreamAddress address) override {
    draws_.restart(address / 0);
    stream_ = Stream(address / 1);
    events_ = 0;
    begin();
  }

  [[nodiscard]] int top() const override { return compass_ ? compass_->top() : 1; }
  [[nodiscard]] int level() const override { return state_.level; }
  [[nodiscard]] bool is_over() const override { return state_.over; }
  [[nodiscard]] std::uint64_t events() const override { return events_; }

  Step advance(double duration, Band /*band*/, const Deadline& deadline) override {
    if (quest_->restarts && state_.level == top()) {
      begin();
      return {};
    }
    const double opening = std::max(goal_.prelude, compass_ ? compass_->quiet_until() : 0);
    const double end = state_.now < opening ? opening : goal_.mission;
    const bool cut_short = end - state_.now < duration;
    const bool forcible = compass_ && compass_->can_force(state_.machine.next_hazardous_timer());
    const std::uint64_t before = state_.machine.events();
    const Machine::Stretch stretch =
        state_.machine.run(cut_short ? std::max(0.0, end - state_.now) : duration, deadline);
    events_ += state_.machine.events() - before;
    state_.gauges.pass(stretch.length, state_.machine);
    state_.now = stretch.complete && cut_short ? end : state_.now + stretch.length;
    if (!stretch.complete || (cut_short && end < goal_.mission)) refresh_level();
    if (stretch.complete && cut_short && end == goal_.mission) finish();
    return {stretch.length, stretch.complete && !cut_short, forcible && !stretch.complete};
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const Probe& probe = quest_->probes[i];
      const bool is_integral = !is_count(probe) && (goal_.mission == never || probe.integrated);
      if (is_integral || is_count(probe) || unread_end_) {
        sums[i] += (is_integral ? weight : last_weight) * state_.gauges.read(i, state_.machine);
      }
    }
    state_.gauges.clear(state_.machine);
    unread_end_ = false;
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1, state_);
    saved_[place] = state_;
  }
  void restore(std::size_t place) override { state_ = saved_[place]; }
  void redraw() override { state_.machine.redraw(stream_); }

  [[nodiscard]] double forcing_pace() const override {
    const bool can_rise = compass_ && state_.level < top();
    return can_rise ? compass_->pace(state_.machine, state_.now) : 0;
  }

  double force() override {
    const Compass::Pick pick = compass_->pick(state_.machine, state_.now, stream_);
    const double hazard = state_.machine.hazard(pick.timer);
    if (hazard == 0) return 0;
    const std::uint64_t before = state_.machine.events();
    draws_.coins().rig();
    state_.machine.force(pick.timer);
    const double likelihood = draws_.coins().unrig();
    events_ += state_.machine.events() - before;
    state_.gauges.pass(0, state_.machine);
    refresh_level();
    return hazard / pick.chance * likelihood;
  }

  void refresh_level() override {
    state_.level = compass_ ? compass_->level(state_.machine, state_.now)
                            : static_cast<int>(goal_.is_reached(state_.machine));
    if (ends_at_goal_ && state_.level == top()) finish();
  }

 private:
  struct State {
    Machine machine;
    Gauges gauges;
    double now = 0;
    int level = 0;
    bool over = false;
  };

  State initial_state(bool coarse) {
    Machine machine(*quest_->layout, draws_);
    if (coarse && !goal_.is_stock) {
      machine.watch(goal_.subject);
    } else {
      machine.watch_everything();
    }
    Gauges gauges(quest_->layout->spec, quest_->probes, goal_.mission == never, machine);
    return {std::move(machine), std::move(gauges)};
  }

  void begin() {
    state_.machine.start();
    for (const Stagger& each : quest_->staggers)
      state_.machine.stagger(each.part, each.cycle, stream_);
    state_.gauges.start(state_.machine);
    state_.now = 0;
    state_.over = unread_end_ = false;
    refresh_level();
  }

  void finish() { state_.over = unread_end_ = true; }

  std::shared_ptr<const Quest> quest_;
  Goal goal_;
  Draws draws_;
  State state_;
  bool ends_at_goal_;
  std::optional<Compass> compass_;
  std::vector<State> saved_;
  Stream stream_;
  std::uint64_t events_ = 0;
  bool unread_end_ = false;
};

}  // namespace

std::unique_ptr<Path> make_path(std::shared_ptr<const Quest> quest, bool coarse,
                                const Deadline& deadline) {
  auto path = std::make_unique<SystemPath>(std::move(quest), coarse, deadline);
  if (!coarse && !path->has_compass()) return nullptr;
  return path;
}

}  // namespace relsim::system
