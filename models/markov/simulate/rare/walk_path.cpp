#include "models/markov/simulate/rare/walk_path.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/markov/simulate/rare/nearness.hpp"
#include "models/markov/simulate/walk.hpp"

namespace relsim::markov {
namespace {

class WalkPath : public Path {
 public:
  WalkPath(const Spec& spec, std::shared_ptr<const Quest> quest, bool coarse)
      : chain_(spec.chain),
        quest_(std::move(quest)),
        nearness_(chain_, quest_->goal, quest_->possible, quest_->mission),
        coarse_(coarse),
        walker_(spec) {}

  void start(StreamAddress address) override {
    walker_.restart(address / 0);
    stream_ = Stream(address / 1);
    seen_ = {};
    state_ = {walker_.begin(0)};
    if (is_inside() && quest_->at_goal == Quest::AtGoal::ends) finish();
  }

  [[nodiscard]] int top() const override { return coarse_ ? 1 : nearness_.top; }
  [[nodiscard]] int level() const override {
    return coarse_ ? static_cast<int>(is_inside()) : nearness_.levels[state_.position.state];
  }
  [[nodiscard]] bool is_over() const override { return state_.over; }
  [[nodiscard]] std::uint64_t events() const override { return walker_.events(); }

  Step advance(double duration, Band /*band*/, const Deadline& deadline) override {
    Position& position = state_.position;
    if (is_inside() && quest_->at_goal == Quest::AtGoal::starts_afresh) {
      position = walker_.begin(0);
      return {};
    }
    const double left = std::max(0.0, quest_->mission - state_.now);
    const bool jumps = position.time_left <= std::min(duration, left);
    const double length = std::min({position.time_left, duration, left});
    (is_inside() ? seen_.time_inside : seen_.time_outside) += length;
    state_.now += length;
    position.time_left -= length;
    if (jumps) {
      const bool was_inside = is_inside();
      walker_.jump(position, 0, deadline);
      note_entry(was_inside);
    } else if (left <= duration) {
      finish();
    }
    return {length, !jumps && duration < left, jumps && can_force()};
  }

  void collect(std::span<double> sums, double weight, double last_weight) override {
    const double per_time = quest_->mission < never ? weight / quest_->mission : weight;
    const Seen seen = std::exchange(seen_, {});
    sums[Quest::time] += per_time * (seen.time_inside + seen.time_outside);
    sums[Quest::time_outside] += per_time * seen.time_outside;
    sums[Quest::time_inside] += per_time * seen.time_inside;
    sums[Quest::entries] += last_weight * seen.entries;
    sums[Quest::ends_inside] += last_weight * seen.ends_inside;
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1);
    saved_[place] = state_;
  }
  void restore(std::size_t place) override { state_ = saved_[place]; }
  // A stay has no memory. In discrete time, copies are made only as it begins.
  void redraw() override { state_.position = walker_.enter(state_.position.state); }

  [[nodiscard]] double forcing_pace() const override {
    constexpr double probes_per_stay = 2;
    constexpr double probes_per_mission = 6;
    const double exit_rate = chain_.exit_rate(state_.position.state);
    if (!can_force() || is_inside() || exit_rate == 0) return 0;
    return probes_per_stay * exit_rate + probes_per_mission / quest_->mission;
  }

  /// Picks among the transitions that raise the level, by rate times the chance of the goal after.
  double force() override {
    constexpr double blind_share = 0.2;
    const StateIndex from = state_.position.state;
    const auto worth = [&](const Transition& way) {
      return way.rate * std::exp2(nearness_.distances[from] - nearness_.distances[way.to]);
    };
    rises_.clear();
    double total = 0;
    for (const Transition& way : chain_.from(from)) {
      if (nearness_.levels[way.to] <= level()) continue;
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
      note_entry(false);
      return way.rate / share;
    }
    return 0;
  }

 private:
  struct State {
    Position position;
    double now = 0;
    bool over = false;
  };
  struct Seen {
    double time_outside = 0;
    double time_inside = 0;
    double entries = 0;
    double ends_inside = 0;
  };

  [[nodiscard]] bool is_inside() const { return quest_->goal[state_.position.state]; }
  [[nodiscard]] bool can_force() const { return !coarse_ && !chain_.is_discrete(); }

  void note_entry(bool was_inside) {
    if (was_inside || !is_inside()) return;
    ++seen_.entries;
    if (quest_->at_goal == Quest::AtGoal::ends) finish();
  }

  void finish() {
    state_.over = true;
    seen_.ends_inside += is_inside() ? 1 : 0;
  }

  const Chain& chain_;
  std::shared_ptr<const Quest> quest_;
  Nearness nearness_;
  bool coarse_;
  Walker walker_;
  Stream stream_;
  State state_;
  Seen seen_;
  std::vector<State> saved_;
  std::vector<Transition> rises_;
};

}  // namespace

std::unique_ptr<Path> make_path(const Spec& spec, std::shared_ptr<const Quest> quest, bool coarse) {
  return std::make_unique<WalkPath>(spec, std::move(quest), coarse);
}

}  // namespace relsim::markov
