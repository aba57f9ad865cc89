#include "models/life_test/simulate.hpp"

#include <cmath>
#include <functional>
#include <numbers>

#include <fmt/format.h>

#include "sim/random/variates.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::life_test {
namespace {

/// The failures still to come, the earliest first.
class Failures {
 public:
  explicit Failures(const Spec& spec)
      : spec_(spec), lives_(spec.life), in_order_(few_will_fail(spec)) {}

  void start(StreamAddress address) {
    lives_.restart(address / 0);
    order_ = Stream(address / 1);
    drawn_.clear();
    undrawn_ = in_order_ ? spec_.units : 0;
    log_survival_ = 0;
    for (int unit = undrawn_; unit < spec_.units; ++unit) drawn_.push_back(lives_.next());
    std::erase_if(drawn_, [this](double time) { return time > spec_.time; });
    std::make_heap(drawn_.begin(), drawn_.end(), std::greater());
    draw_in_order();
  }

  void replace_at(double now) {
    drawn_.push_back(now + lives_.next());
    std::push_heap(drawn_.begin(), drawn_.end(), std::greater());
  }

  double take_next() {
    if (drawn_.empty() || next_in_order_ < drawn_.front()) {
      const double time = next_in_order_;
      draw_in_order();
      return time;
    }
    std::pop_heap(drawn_.begin(), drawn_.end(), std::greater());
    const double time = drawn_.back();
    drawn_.pop_back();
    return time;
  }

 private:
  /// Drawing a life in order costs about as much as a hundred plain draws.
  static bool few_will_fail(const Spec& spec) {
    const double by_time = spec.units * spec.life.cdf(spec.horizon());
    return 100 * (1 + std::min<double>(by_time, spec.failures.value_or(spec.units))) < spec.units;
  }

  /// The shortest of the first lives that are not drawn yet (Rényi).
  void draw_in_order() {
    next_in_order_ = never;
    if (undrawn_ == 0) return;
    log_survival_ += std::log(order_.uniform()) / undrawn_--;
    next_in_order_ = spec_.life.time_survived_with(std::exp(log_survival_));
  }

  const Spec& spec_;
  Variates lives_;
  bool in_order_;
  Stream order_;
  std::vector<double> drawn_;
  int undrawn_ = 0;
  double log_survival_ = 0;
  double next_in_order_ = never;
};

class Test final : public Replication {
 public:
  Test(const Spec& spec, const Request& request)
      : spec_(spec),
        measure_(request.measure),
        argument_(request.argument),
        mean_life_(spec.life.mean()),
        coming_(spec) {}

  void start(StreamAddress address) override {
    coming_.start(address);
    now_ = total_time_ = 0;
    failures_ = 0;
  }

  void advance(double /*duration*/, const Deadline& deadline) override {
    for (int running = spec_.units; running > 0;) {
      const double failure = coming_.take_next();
      const double stop =
          spec_.replaces ? spec_.horizon()
                         : std::min(spec_.time, now_ + (spec_.total_time - total_time_) / running);
      const double next = std::min(failure, stop);
      total_time_ += running * (next - now_);
      now_ = next;
      if (failure > stop) return trace("test", "ends");
      if (++failures_ % 4096 == 0) deadline.check();
      trace("unit", "fails");
      if (static_cast<std::int64_t>(failures_) == spec_.failures) return trace("test", "ends");
      if (spec_.replaces) {
        coming_.replace_at(now_);
      } else {
        --running;
      }
    }
    if (spec_.time != never && total_time_ < spec_.total_time) now_ = spec_.time;
    trace("test", "ends");
  }

  void collect(Observations& sums) override { sums.columns[0] += observed(); }
  [[nodiscard]] std::uint64_t events() const override { return failures_; }
  void trace_to(Tracer& tracer) override { tracer_ = &tracer; }

 private:
  [[nodiscard]] double observed() const {
    const auto failures = static_cast<double>(failures_);
    if (measure_ == Measure::duration) return now_;
    if (measure_ == Measure::failures) return failures;
    if (measure_ == Measure::no_failure) return failures_ == 0 ? 1 : 0;
    if (measure_ == Measure::failures_at_most) return failures <= argument_ ? 1 : 0;
    if (measure_ == Measure::estimate_within) {
      // An estimate on the very edge is within, whatever the rounding of its sum.
      return std::abs(total_time_ / failures - mean_life_) <= (argument_ + 1e-12) * mean_life_ ? 1
                                                                                               : 0;
    }
    return measure_ == Measure::total_time ? total_time_ : total_time_ / failures;
  }

  void trace(std::string_view subject, std::string_view event) {
    if (tracer_ != nullptr)
      tracer_->record(now_, subject, event, fmt::format("{} failed", failures_));
  }

  const Spec& spec_;
  Measure measure_;
  double argument_;
  double mean_life_;
  Failures coming_;
  Tracer* tracer_ = nullptr;
  double now_ = 0;
  double total_time_ = 0;
  std::uint64_t failures_ = 0;
};

/// Whether the plan alone decides the measure.
bool is_certain(const Spec& spec, const Request& request) {
  const Measure measure = request.measure;
  if (spec.life.constant_value() || spec.life.min() > spec.horizon()) return true;
  const bool runs_to_horizon = !spec.failures && (spec.replaces || spec.total_time == never);
  if (measure == Measure::duration) return runs_to_horizon;
  if (measure == Measure::total_time) return runs_to_horizon && spec.replaces;
  const bool all_fail_in_time = spec.life.max() <= spec.horizon();
  if (measure == Measure::no_failure) return all_fail_in_time;
  if (measure == Measure::failures_at_most) {
    // Every life fails in time, so at least so many failures come unless a stop prevents them.
    const double rounds = !all_fail_in_time                          ? 0
                          : spec.horizon() == never && spec.replaces ? never
                          : spec.replaces ? std::floor(spec.horizon() / spec.life.max())
                                          : 1;
    return spec.ends_within(request.argument) || rounds * spec.units > request.argument;
  }
  return measure == Measure::failures && all_fail_in_time &&
         (!spec.replaces || spec.horizon() == never);
}

/// A test is long if enough of its units outlive a time, and it can be short if any fails early.
Causes causes_of(const Spec& spec, Measure measure) {
  if (measure == Measure::failures) return nullptr;
  if (spec.life.mean() == 0) return nullptr;
  const int failures = spec.failures.value_or(spec.units);
  const int survivors = spec.replaces ? spec.units : spec.units - failures + 1;
  const double per_time = measure == Measure::duration     ? 1
                          : measure == Measure::total_time ? survivors
                                                           : 1.0 * survivors / failures;
  const double longest =
      std::min({value_bands(spec.life).back().most, spec.time, spec.total_time / survivors});
  // The test usually ends when this share of the units has failed.
  const double usual = spec.life.time_survived_with(1 - std::min(0.5, 1.0 * failures / spec.units));
  CauseList list;
  for (double shorter = 0; shorter < longest;) {
    const double first = usual > 0 ? usual : spec.life.mean();
    const double time = std::min(longest, std::max(first, std::numbers::sqrt2 * shorter));
    const double lasts = binomial_at_least(survivors, spec.units, spec.life.survival(shorter));
    if (lasts == 0) break;
    list.add_apart({fmt::format("the lives of about {}", roughly(time)), lasts, time * per_time});
    shorter = time;
  }
  list.add_apart(
      {"the early failures", std::min(1.0, spec.units * spec.life.cdf(spec.horizon())), 0});
  return list.finish();
}

}  // namespace

Simulation plan_simulation(const Spec& spec) {
  Simulation simulation;
  for (std::size_t index = 0; index < spec.measures.size(); ++index) {
    const Request& request = spec.measures[index];
    const Measure measure = request.measure;
    Statistic statistic = request.is_probability() ? chance_statistic(0) : mean_statistic(0);
    statistic.counts_events = measure == Measure::failures;
    statistic.certain = is_certain(spec, request);
    if (!request.is_probability()) statistic.causes = causes_of(spec, measure);
    simulation.experiments.push_back(
        {.span = Experiment::Span::from_start,
         .columns = 1,
         .targets = {{index, statistic}},
         .make_replication = [&spec, request] { return std::make_unique<Test>(spec, request); }});
  }
  return simulation;
}

}  // namespace relsim::life_test
