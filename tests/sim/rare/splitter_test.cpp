// The splitter and its pilots, on a path whose answer is a product of a few numbers.
#include "sim/rare/splitter.hpp"

#include <cmath>
#include <utility>

#include <catch2/catch.hpp>

#include "sim/rare/calibration.hpp"

namespace relsim {
namespace {

/// Climbs one level with each trial that succeeds, and ends with the first that fails. Its one
/// column counts the climbs that reach the top.
class Staircase : public Path {
 public:
  Staircase(int steps, double chance, double biasing_share)
      : steps_(steps), chance_(chance), biasing_share_(biasing_share) {}

  void start(StreamAddress address, double /*stratum*/) override {
    choices_.restart(address);
    events_ = 0;
    restart();
  }
  void restart() override { state_ = {}; }
  [[nodiscard]] int top() const override { return steps_; }
  [[nodiscard]] int level() const override { return state_.level; }
  [[nodiscard]] double size_of(int level) const override {
    return std::pow(chance_, steps_ - level);
  }
  [[nodiscard]] std::string cause() const override { return "a climb"; }
  [[nodiscard]] bool is_over() const override { return state_.over; }
  [[nodiscard]] std::uint64_t events() const override { return events_; }
  [[nodiscard]] double step_cost() const override { return 1; }
  [[nodiscard]] double until_next_event() const override { return 1; }
  Step advance(double /*duration*/, Band /*band*/, const Deadline& /*deadline*/) override {
    ++events_;
    state_.level = choices_.happens(chance_) ? state_.level + 1 : 0;
    state_.over = state_.level == 0 || state_.level == steps_;
    arrivals_ += state_.level == steps_ ? 1 : 0;
    return {1};
  }
  double skip(double /*duration*/, const Deadline& /*deadline*/) override { return 0; }
  void collect(std::span<double> sums, double /*weight*/, double last_weight) override {
    sums[0] += last_weight * std::exchange(arrivals_, 0);
  }
  void save(std::size_t place) override {
    saved_.resize(std::max(saved_.size(), place + 1));
    saved_[place] = state_;
  }
  void restore(std::size_t place) override { state_ = saved_[place]; }
  void redraw() override {}
  Choices& choices() override { return choices_; }
  [[nodiscard]] double biasing_share() const override { return biasing_share_; }

 private:
  struct State {
    int level = 0;
    bool over = false;
  };

  int steps_;
  double chance_;
  double biasing_share_;
  Choices choices_;
  State state_;
  std::vector<State> saved_;
  double arrivals_ = 0;
  std::uint64_t events_ = 0;
};

RareEventMethod staircase(int steps, double chance, double biasing_share) {
  return {.experiment = {.span = Experiment::Span::from_start,
                         .columns = 1,
                         .targets = {{0, mean_statistic(0)}}},
          .make_path = [=](bool /*coarse*/, const Deadline& /*deadline*/) {
            return std::make_unique<Staircase>(steps, chance, biasing_share);
          }};
}

/// The mean of so many replications, and its standard error.
std::pair<double, double> split(const RareEventMethod& method, const std::vector<double>& copies,
                                int count) {
  Splitter splitter(method, method.make_path(false, Deadline()),
                    std::make_shared<const SplittingFactors>(copies));
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < count; ++i) {
    Observations seen{{0}};
    splitter.start(StreamAddress(1) / i);
    splitter.advance(HUGE_VAL, Deadline());
    splitter.collect(seen);
    sum += seen.columns[0];
    squares += seen.columns[0] * seen.columns[0];
  }
  const double mean = sum / count;
  return {mean, std::sqrt(std::max(0.0, squares / count - mean * mean) / count)};
}

TEST_CASE("Copies of a sure climb weigh 1 in all", "[splitter]") {
  CHECK(split(staircase(3, 1, 0), {1, 2, 8, 8}, 10) == std::pair(1.0, 0.0));
}

TEST_CASE("Splitting is unbiased, whatever the copies", "[splitter]") {
  const auto copies = GENERATE(std::vector<double>{1, 1, 1, 1}, std::vector<double>{1, 5, 25, 125},
                               std::vector<double>{1, 1, 7.5, 7.5});
  const double biasing_share = GENERATE(0, 0.5);
  const auto [mean, error] = split(staircase(3, 0.2, biasing_share), copies, 100'000);
  CHECK(std::abs(mean - 0.008) < 5 * error);
  CHECK(error < 0.0004);
}

TEST_CASE("With biased choices a step of one in a million is as cheap as any", "[splitter]") {
  const auto [mean, error] = split(staircase(3, 1e-6, 1), {1, 1e6, 1e12, 1e18}, 20'000);
  CHECK(std::abs(mean - 1e-18) < 5 * error);
  CHECK(error < 0.05e-18);
}

TEST_CASE("The pilots give each level about the inverse of its chance in copies", "[splitter]") {
  const Calibration found = calibrate(staircase(4, 1e-3, 1), StreamAddress(1), Deadline()).value();
  for (int level = 1; level <= 4; ++level) {
    CHECK(std::log10(found.copies[level]) == Approx(3 * level).margin(0.3));
  }
  CHECK(std::log10(found.rate) == Approx(-12).margin(0.3));
  CHECK(found.cost < 1e-6 * found.plain_cost);
}

}  // namespace
}  // namespace relsim
