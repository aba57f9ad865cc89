#include "models/markov/simulate/rare/walk_path.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/markov/simulate/rare/importance_function.hpp"
#include "models/markov/simulate/walk.hpp"

namespace relsim::markov {
namespace {

using Target = RareEventTarget;

constexpr double probes_per_stay = 2;
constexpr double probes_per_mission = 6;
/// This share of the picks ignores the rough chances, in case they are wrong.
constexpr double blind_share = 0.2;
/// An initial state that is less likely than this is forced.
constexpr double rare_start = 1.0 / 32;

class WalkPath : public Path {
 public:
  WalkPath(const Spec& spec, std::shared_ptr<const Target> target, bool coarse)
      : spec_(spec), chain_(spec.chain), target_(std::move(target)), walker_(spec) {
    if (coarse) return;
    importance_.emplace(spec, *target_);
    const double likeliest = *std::ranges::max_element(spec.initial);
    for (StateIndex state = 0; state < chain_.size() && target_->mission < never; ++state) {
      if (spec.initial[state] == 0 || spec.initial[state] >= rare_start * likeliest) continue;
      rare_starts_.push_back(state);
      rare_start_chances_.push_back(spec.initial[state]);
    }
  }

  void start(StreamAddress address, double /*stratum*/) override {
    walker_.restart(address / 0);
    stream_ = Stream(address / 1);
    choices_.restart(address / 2);
    seen_ = {};
    restart();
  }
  void restart() override {
    if (const auto rare = choices_.rare_alternative(rare_start_chances_)) {
      state_ = {walker_.enter(rare_starts_[*rare])};
    } else {
      do {
        state_ = {walker_.begin(0)};
      } while (std::ranges::binary_search(rare_starts_, state_.position.state));
    }
    if (is_inside() && target_->ends_at_goal) finish();
  }
  [[nodiscard]] int top() const override { return importance_ ? importance_->top() : 1; }
  [[nodiscard]] int level() const override { return level_of(state_.position.state); }
  [[nodiscard]] double size_of(int level) const override {
    return importance_ ? importance_->size_of(level) : 0;
  }
  [[nodiscard]] double events_ahead() const override {
    return importance_ ? importance_->events_ahead(state_.position.state) : 0;
  }
  [[nodiscard]] std::string cause() const override {
    return "the walks through the state `" + spec_.states[state_.position.state] + "`";
  }
  [[nodiscard]] bool is_over() const override { return state_.over; }
  [[nodiscard]] std::uint64_t events() const override { return walker_.events(); }
  [[nodiscard]] double step_cost() const override {
    constexpr double measured_cost = 4;
    return measured_cost;
  }

  Step advance(double duration, Band /*band*/, const Deadline& deadline) override {
    Position& position = state_.position;
    const double end = importance_ ? importance_->next_epoch(state_.now) : target_->mission;
    // In discrete time every transition comes at a whole step, whatever rounding has done.
    const double due = is_stepped() ? std::round(state_.now + position.time_left)
                                    : state_.now + position.time_left;
    const double left = std::max(0.0, end - state_.now);
    const bool jumps = position.time_left <= duration && due <= end && due < never;
    const double length = jumps ? position.time_left : std::min(duration, left);
    const double pace = forcing_pace();
    state_.is_new = false;
    seen_.time += length;
    seen_.time_inside += length * target_->worth[position.state];
    seen_.time_outside += is_inside() ? 0 : length;
    if (!jumps) {
      position.time_left = std::max(0.0, position.time_left - length);
      state_.now = left <= duration ? end : state_.now + length;
      if (left <= duration && end == target_->mission) finish();
      return {length, duration < left};
    }
    const StateIndex from = position.state;
    state_.now = target_->mission < never ? due : 0;
    walker_.jump(position, 0, deadline);
    note_entry(target_->goal[from]);
    const auto way =
        std::ranges::lower_bound(chain_.from(from), position.state, {}, &Transition::to);
    return {length, false, is_forced(*way, pace)};
  }

  [[nodiscard]] double until_next_event() const override { return state_.position.time_left; }

  double skip(double duration, const Deadline& deadline) override {
    Position& position = state_.position;
    double passed = 0;
    while (!state_.over && position.time_left <= duration - passed) {
      passed += position.time_left;
      walker_.jump(position, 0, deadline);
      state_.over = target_->ends_at_goal && is_inside();
    }
    if (state_.over) return passed;
    position.time_left -= std::max(0.0, duration - passed);
    return duration;
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    const double per_time = target_->mission < never ? weight / target_->mission : weight;
    const Seen seen = std::exchange(seen_, {});
    sums[Target::time] += per_time * seen.time;
    sums[Target::time_outside] += per_time * seen.time_outside;
    sums[Target::time_inside] += per_time * seen.time_inside;
    sums[Target::entries] += last_weight * seen.entries;
    sums[Target::ends_inside] += last_weight * seen.ends_inside;
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1);
    saved_[place] = state_;
  }
  void restore(std::size_t place) override { state_ = saved_[place]; }
  // A stay has no memory. In discrete time, copies are made only at whole steps.
  void redraw() override { state_.position = walker_.enter(state_.position.state); }

  Choices& choices() override { return choices_; }
  /// The only choice that is biased is that of the first state.
  [[nodiscard]] double biasing_share() const override {
    return state_.is_new && !rare_starts_.empty() ? 1 : 0;
  }

  [[nodiscard]] double forcing_pace() const override {
    const double exit_rate = chain_.exit_rate(state_.position.state);
    if (!importance_ || exit_rate == 0) return 0;
    if (target_->mission == never) return probes_per_stay * exit_rate;
    return probes_per_stay * exit_rate +
           probes_per_mission / importance_->time_left_in_epoch(state_.now);
  }

  /// Picks among the unlikely transitions that raise the level, by rate times importance.
  double force() override {
    const StateIndex from = state_.position.state;
    const double pace = forcing_pace();
    const int present = level();
    if (is_stepped()) state_.now = std::floor(state_.now) + 1;
    if (state_.now > target_->mission) return 0;
    rises_.clear();
    double total = 0;
    const auto worth = [&](const Transition& way) {
      return std::ldexp(way.rate, level_of(way.to) - present);
    };
    for (const Transition& way : chain_.from(from)) {
      if (level_of(way.to) <= present || !is_forced(way, pace)) continue;
      rises_.push_back(way);
      total += worth(way);
    }
    double rest = stream_.uniform();
    for (const Transition& way : rises_) {
      const double share =
          blind_share / static_cast<double>(rises_.size()) + (1 - blind_share) * worth(way) / total;
      rest -= share;
      if (rest >= 0 && &way != &rises_.back()) continue;
      state_.position = walker_.enter(way.to);
      note_entry(target_->goal[from]);
      return way.rate / share;
    }
    return 0;
  }

 private:
  struct State {
    Position position;
    double now = 0;  ///< Only within a mission.
    bool over = false;
    bool is_new = true;
  };
  struct Seen {
    double time = 0;
    double time_outside = 0;
    double time_inside = 0;
    double entries = 0;
    double ends_inside = 0;
  };

  [[nodiscard]] bool is_inside() const { return target_->goal[state_.position.state]; }
  [[nodiscard]] bool is_stepped() const { return chain_.is_discrete() && target_->mission < never; }
  [[nodiscard]] int level_of(StateIndex state) const {
    return importance_ ? importance_->level(state, state_.now)
                       : static_cast<int>(target_->goal[state]);
  }
  static bool is_forced(const Transition& way, double pace) {
    return way.rate <= max_forced_share_of_pace * pace;
  }

  void note_entry(bool was_inside) {
    if (was_inside || !is_inside()) return;
    ++seen_.entries;
    if (target_->ends_at_goal) finish();
  }
  void finish() {
    state_.over = true;
    seen_.ends_inside += target_->worth[state_.position.state];
  }

  const Spec& spec_;
  const Chain& chain_;
  std::shared_ptr<const Target> target_;
  std::optional<ImportanceFunction> importance_;  ///< A coarse path has none.
  Walker walker_;
  Stream stream_;
  Choices choices_;
  std::vector<StateIndex> rare_starts_;
  std::vector<double> rare_start_chances_;
  State state_;
  Seen seen_;
  std::vector<State> saved_;
  std::vector<Transition> rises_;
};

}  // namespace

std::unique_ptr<Path> make_path(const Spec& spec, std::shared_ptr<const RareEventTarget> target,
                                bool coarse) {
  return std::make_unique<WalkPath>(spec, std::move(target), coarse);
}

}  // namespace relsim::markov
