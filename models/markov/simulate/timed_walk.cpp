#include "models/markov/simulate/timed_walk.hpp"

#include <algorithm>
#include <utility>

#include "models/markov/simulate/walk.hpp"
#include "sim/events/calendar.hpp"
#include "sim/run/up_down_watch.hpp"

namespace relsim::markov {
namespace {

class TimedWalk final : public Walk {
 public:
  TimedWalk(const Spec& spec, std::vector<TimedObservation> readings, bool stops_when_down)
      : Walk(spec),
        down_(spec.down),
        readings_(std::move(readings)),
        stops_when_down_(stops_when_down),
        values_(readings_.size()) {
    std::stable_sort(
        readings_.begin(), readings_.end(),
        [](const TimedObservation& a, const TimedObservation& b) { return a.time < b.time; });
  }

  void start(StreamAddress address) override {
    walker().restart(address);
    position_ = walker().begin(0);
    watch_.start(!down_[position_.state]);
  }

  void advance(double /*duration*/, const Deadline& deadline) override {
    double now = 0;
    for (const TimedObservation& reading : readings_) {
      while (now + position_.time_left <= reading.time && (!stops_when_down_ || watch_.is_up())) {
        now += position_.time_left;
        pass(position_.time_left);
        walker().jump(position_, now, deadline);
        watch_.set(!down_[position_.state], 0);
      }
      pass(reading.time - now);
      now = reading.time;
      values_[reading.column] = value_of(reading);
    }
  }

  void collect(Observations& sums) override {
    for (std::size_t column = 0; column < values_.size(); ++column) {
      sums.columns[column] += values_[column];
    }
  }

 private:
  /// The watch is given lengths of time, since a late clock would round a short outage away.
  void pass(double time) {
    watch_.rebase(time);
    position_.time_left = std::max(0.0, position_.time_left - time);
  }

  [[nodiscard]] double value_of(const TimedObservation& reading) const {
    if (reading.of == TimedObservation::Of::level) return (*reading.level)[position_.state];
    if (reading.of == TimedObservation::Of::failures) return watch_.totals().failures;
    return watch_.totals().down_time / reading.time;
  }

  const std::vector<bool>& down_;
  std::vector<TimedObservation> readings_;
  bool stops_when_down_;
  Position position_;
  UpDownWatch watch_;
  std::vector<double> values_;
};

class LifeWalk final : public Walk {
 public:
  LifeWalk(const Spec& spec, std::vector<bool> safe)
      : Walk(spec), down_(spec.down), safe_(std::move(safe)) {}

  void start(StreamAddress address) override {
    walker().restart(address);
    position_ = walker().begin(0);
    life_ = 0;
  }

  void advance(double /*duration*/, const Deadline& deadline) override {
    while (!down_[position_.state]) {
      if (safe_[position_.state]) {
        life_ = never;
        return;
      }
      life_ += position_.time_left;
      walker().jump(position_, life_, deadline);
    }
  }

  void collect(Observations& sums) override {
    for (Histogram& histogram : sums.histograms) histogram.add(life_);
    if (life_ == never) return;
    sums.columns[life_column] += life_;
    sums.columns[squared_life_column] += life_ * life_;
  }

 private:
  const std::vector<bool>& down_;
  std::vector<bool> safe_;
  Position position_;
  double life_ = 0;
};

}  // namespace

std::unique_ptr<Replication> make_timed_walk(const Spec& spec,
                                             std::vector<TimedObservation> readings,
                                             bool stops_when_down) {
  return std::make_unique<TimedWalk>(spec, std::move(readings), stops_when_down);
}

std::unique_ptr<Replication> make_life_walk(const Spec& spec, std::vector<bool> safe) {
  return std::make_unique<LifeWalk>(spec, std::move(safe));
}

}  // namespace relsim::markov
