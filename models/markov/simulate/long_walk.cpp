#include "models/markov/simulate/long_walk.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "models/markov/simulate/walk.hpp"
#include "sim/run/up_down_watch.hpp"

namespace relsim::markov {
namespace {

constexpr double max_slices = 1024;

class LongWalk final : public Walk {
 public:
  LongWalk(const Spec& spec, LongWalkPlan plan)
      : Walk(spec),
        down_(spec.down),
        plan_(std::move(plan)),
        end_of_(spec.chain.size()),
        time_in_(spec.chain.size(), 0) {
    for (std::size_t end = 0; end < plan_.ends.size(); ++end) {
      for (const StateIndex state : plan_.ends[end]) end_of_[state] = end;
    }
  }

  void start(StreamAddress address) override {
    walker().restart(address);
    residents_.clear();
    std::fill(time_in_.begin(), time_in_.end(), 0);
    now_ = 0;
  }

  void advance(double duration, const Deadline& deadline) override {
    if (plan_.ends.size() == 1) {
      go_on(residents_.empty() ? arrive(deadline) : residents_.begin()->second, duration, deadline);
      return;
    }
    const int slices =
        static_cast<int>(std::clamp(duration / plan_.relaxation_time, 1.0, max_slices));
    for (int slice = 0; slice < slices; ++slice)
      go_on(arrive(deadline), duration / slices, deadline);
  }

  void collect(Observations& sums) override {
    std::vector<double>& columns = sums.columns;
    for (auto& entry : residents_) {
      UpDownWatch& watch = entry.second.watch;
      const UpDownWatch::Totals& totals = watch.totals();
      columns[LongWalkPlan::time] += totals.up_time + totals.down_time;
      columns[LongWalkPlan::up_time] += totals.up_time;
      columns[LongWalkPlan::down_time] += totals.down_time;
      columns[LongWalkPlan::failures] += totals.failures;
      for (std::size_t span = 0; span < plan_.spans.size(); ++span) {
        columns[plan_.spans[span].column] += totals.unready_time[span];
      }
      watch.clear_totals();
    }
    for (const auto& [level, column] : plan_.integrals)
      columns[column] += mean_of(*level, time_in_);
    std::fill(time_in_.begin(), time_in_.end(), 0);
  }

 private:
  /// The walk within one closed class.
  struct Resident {
    Position position;
    UpDownWatch watch;
  };

  Resident& arrive(const Deadline& deadline) {
    Position position = walker().begin(now_);
    while (!end_of_[position.state]) {
      now_ += position.time_left;
      walker().jump(position, now_, deadline);
    }
    const auto [entry, is_new] = residents_.try_emplace(*end_of_[position.state]);
    Resident& resident = entry->second;
    if (is_new) {
      resident.position = position;
      for (const LongWalkPlan::Span& span : plan_.spans) resident.watch.add_span(span.length);
      resident.watch.start(!down_[position.state]);
    }
    return resident;
  }

  void go_on(Resident& resident, double duration, const Deadline& deadline) {
    Position& position = resident.position;
    const auto pass = [&](double time) {
      time_in_[position.state] += time;
      resident.watch.rebase(time);
      position.time_left -= time;
      duration -= time;
      now_ += time;
    };
    while (position.time_left <= duration) {
      pass(position.time_left);
      walker().jump(position, now_, deadline);
      resident.watch.set(!down_[position.state], 0);
    }
    pass(duration);
  }

  const std::vector<bool>& down_;
  LongWalkPlan plan_;
  std::vector<std::optional<std::size_t>> end_of_;
  std::map<std::size_t, Resident> residents_;
  Weights time_in_;
  double now_ = 0;
};

}  // namespace

std::unique_ptr<Replication> make_long_walk(const Spec& spec, LongWalkPlan plan) {
  return std::make_unique<LongWalk>(spec, std::move(plan));
}

}  // namespace relsim::markov
