#include "models/queue/simulate/rare/network_path.hpp"

#include <algorithm>

#include "models/queue/simulate/network.hpp"
#include "models/queue/simulate/rare/levels.hpp"

namespace relsim::queue {
namespace {

class NetworkPath : public Path {
 public:
  NetworkPath(const Spec& spec, const Measure& measure, bool coarse)
      : spec_(spec),
        measure_(measure),
        coarse_(coarse),
        network_(spec),
        levels_(spec, network_.layout(), measure) {
    network_.forget_backlog();
    network_.tally(measure.station).watch(measure, network_.layout().rounding);
    lengths_.resize(network_.layout().slots);
  }

  void start(StreamAddress address) override {
    network_.start(address / 0);
    stream_ = Stream(address / 1);
    for (std::size_t slot = 0; slot < lengths_.size(); ++slot)
      lengths_[slot] = calendar().time_of(slot);
    time_ = 0;
    update_level();
  }

  [[nodiscard]] int top() const override { return coarse_ ? 1 : levels_.top(); }
  [[nodiscard]] int level() const override { return level_; }
  [[nodiscard]] std::uint64_t events() const override { return network_.events(); }

  Step advance(double duration, Band band, const Deadline& deadline) override {
    constexpr int most_instants = 1000;
    Step step;
    for (int instant = 0; instant < most_instants && band.holds(level_) && !step.complete;
         ++instant) {
      const double until_next = calendar().next_time() - network_.state().now;
      step.complete = until_next + network_.layout().rounding > duration - step.length;
      const double length = step.complete ? std::max(0.0, duration - step.length) : until_next;
      run(length, deadline);
      step.length += length;
    }
    time_ += step.length;
    return step;
  }

  void collect(std::span<double> sums, double weight, double /*last_weight*/) override {
    network_.update_tallies();
    const Fraction seen = observed(measure_, spec_.stations[measure_.station],
                                   network_.tally(measure_.station), time_);
    sums[0] += weight * seen.numerator;
    sums[1] += weight * seen.denominator;
    network_.tally(measure_.station).clear();
    time_ = 0;
  }

  void save(std::size_t place) override {
    if (place >= saved_.size()) saved_.resize(place + 1, {network_.state()});
    saved_[place].network = network_.state();
    saved_[place].lengths = lengths_;
    saved_[place].level = level_;
  }

  void restore(std::size_t place) override {
    network_.restore(saved_[place].network);
    lengths_ = saved_[place].lengths;
    level_ = saved_[place].level;
  }

  void redraw() override { network_.redraw(lengths_, stream_); }

 private:
  struct Saved {
    NetworkState network;
    std::vector<double> lengths;
    int level = 0;
  };

  [[nodiscard]] const Calendar& calendar() const { return network_.state().calendar; }

  /// Notes the new length of each gap, life or repair that begins. The network's own hot path is
  /// spared that.
  void run(double length, const Deadline& deadline) {
    const Layout& layout = network_.layout();
    const double end = network_.state().now + length + layout.rounding;
    renewed_.clear();
    for (std::size_t slot = layout.departure_slots; slot < layout.slots && !coarse_; ++slot) {
      if (calendar().time_of(slot) <= end) renewed_.push_back(slot);
    }
    const std::uint64_t before = network_.events();
    network_.run(length, deadline);
    for (const std::size_t slot : renewed_)
      lengths_[slot] = calendar().time_of(slot) - network_.state().now;
    if (network_.events() != before) update_level();
  }

  void update_level() {
    const NetworkState& state = network_.state();
    level_ = coarse_ ? static_cast<int>(levels_.is_reached(state)) : levels_.level(state);
  }

  const Spec& spec_;
  Measure measure_;
  bool coarse_;
  Network network_;
  Levels levels_;
  std::vector<double> lengths_;
  std::vector<std::size_t> renewed_;
  std::vector<Saved> saved_;
  Stream stream_;
  double time_ = 0;
  int level_ = 0;
};

}  // namespace

std::unique_ptr<Path> make_path(const Spec& spec, const Measure& measure, bool coarse) {
  return std::make_unique<NetworkPath>(spec, measure, coarse);
}

}  // namespace relsim::queue
