#include "models/queue/simulate/rare/tilted_bursts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/queue/simulate/rare/buffer_question.hpp"
#include "models/queue/simulate/rare/tilted_sources.hpp"

namespace relsim::queue {
namespace {

/// Bursts leave a buffer no point at which it starts afresh, so a long run is cut into busy periods
/// that depend on one another. It gives the denominator. From the start of each, a copy runs under
/// the tilted laws until the event comes, and under the true ones from then on; weighted by its
/// likelihood ratio, it gives the numerator (Nicola, Shahabuddin, Heidelberger and Glynn).
class TiltedBursts : public Replication {
 public:
  TiltedBursts(const Spec& spec, BufferQuestion question)
      : question_(std::move(question)),
        sources_(spec, question_.growth, question_.rounding, question_.resolution),
        services_(question_.station->service, question_.growth.slope),
        launches_per_period_(
            std::min(1.0, senders_per_launch / static_cast<double>(sources_.size()))) {
    const Station& station = *question_.station;
    const double slope = question_.is_by_work ? question_.growth.slope : 0;
    for (const SourceGrowth& growth : question_.growth.sources) {
      const Source& source = spec.sources[growth.source];
      Items& items = items_.emplace_back();
      items.batch = static_cast<std::uint64_t>(source.arrivals.batch);
      items.counts = question_.source.value_or(growth.source) == growth.source;
      if (source.arrivals.random_batch)
        items.batches.emplace(*source.arrivals.random_batch, growth.batch_slope);
      if (question_.is_by_work && station.bandwidth) {
        items.sizes.emplace(*source.size, slope / *station.bandwidth);
        continue;
      }
      if (question_.counts_bytes && source.size) items.sizes.emplace(*source.size, 0);
      if (question_.is_by_work) items.services.emplace(station.service_for(growth.source), slope);
    }
  }

  void start(StreamAddress address) override {
    sources_.start(address / 0);
    stream_ = Stream(address / 1);
    services_.restart(address / 2);
    std::uint64_t purpose = 3;
    for (Items& items : items_) {
      for (auto* each : {&items.batches, &items.sizes, &items.services}) {
        if (*each) (*each)->restart(address / purpose++);
      }
    }
    events_ = 0;
    end_ = tick_ = numerator_ = denominator_ = 0;
  }

  void advance(double duration, const Deadline& deadline) override {
    run(duration, true, deadline);
  }
  void warm_up(double duration, Observations& /*unused*/, const Deadline& deadline) override {
    run(duration, false, deadline);
    denominator_ = 0;
  }
  void collect(Observations& sums) override {
    sums.columns[0] += std::exchange(numerator_, 0);
    sums.columns[1] += std::exchange(denominator_, 0);
  }
  [[nodiscard]] std::uint64_t events() const override { return events_; }
  void trace_to(Tracer& /*tracer*/) override {}

 private:
  /// A copy costs a draw for each sender, so with more than these only some periods get one.
  static constexpr double senders_per_launch = 16;
  /// A queue that has fallen so far below the event, as a logarithm of its chance, seldom comes
  /// back. Only one such copy in `thinning` is followed further.
  static constexpr double hopeless_depth = 7;
  static constexpr double thinning = 8;

  struct Items {
    std::optional<TiltedVariates> batches, sizes, services;
    std::uint64_t batch = 1;
    bool counts = true;
  };
  struct Held {
    double finish, size;
  };
  struct Period {
    double events = 0;  ///< What the measure counts, and among how many.
    double all = 0;
    double weight = 0;
    bool is_thinned = false;
  };

  /// Runs the busy periods that begin within the duration.
  void run(double duration, bool launches, const Deadline& deadline) {
    for (end_ += duration; sources_.next_time() <= end_;) {
      poll(deadline);
      if (!sources_.is_arrival_next()) {
        sources_.change_phase();
        continue;
      }
      if (sources_.next_time() > question_.epoch) {
        const double origin = sources_.rebase();
        end_ -= origin;
        tick_ = std::fmod(tick_ - origin, question_.station->service.mean());
      }
      if (launches && (launches_per_period_ == 1 || stream_.chance(launches_per_period_))) {
        sources_.branch_off();
        events_ += sources_.size() / 2;
        numerator_ += busy_period(deadline).events / launches_per_period_;
        sources_.return_to_branch();
      }
      denominator_ += busy_period(deadline).all;
    }
  }

  void poll(const Deadline& deadline) {
    constexpr std::uint64_t steps_between_polls = 1 << 16;
    ++events_;
    if (++steps_ % steps_between_polls == 0) deadline.check();
  }

  Period busy_period(const Deadline& deadline) {
    Period period;
    held_.truncate(0);
    bytes_ = 0;
    items_held_ = 0;
    do {
      poll(deadline);
      if (!sources_.is_arrival_next()) {
        sources_.change_phase();
        continue;
      }
      const double now = sources_.next_time();
      Items& items = items_[sources_.arrive()];
      const auto batch =
          items.batches ? static_cast<std::uint64_t>(sources_.draw(*items.batches)) : items.batch;
      for (std::uint64_t i = 0; i < batch; ++i) offer(items, now, period);
      if (period.weight > 0 && !period.is_thinned && depth(now) > hopeless_depth) {
        if (!stream_.chance(1 / thinning)) break;
        period.weight *= thinning;
        period.is_thinned = true;
      }
    } while (serve_until(sources_.next_time() + question_.rounding));
    return period;
  }

  /// Returns whether any item is left.
  bool serve_until(double time) {
    if (question_.is_by_work) {
      for (; !held_.empty() && held_[0].finish <= time; ++events_) bytes_ -= held_.pop_front().size;
      return !held_.empty();
    }
    for (; items_held_ > 0 && finish_ <= time; ++events_) {
      if (--items_held_ > 0) finish_ += sources_.draw(services_);
    }
    return items_held_ > 0;
  }

  void offer(Items& items, double now, Period& period) {
    const double size = items.sizes ? sources_.draw(*items.sizes) : 0;
    const double amount = !items.counts ? 0 : question_.counts_bytes ? size : 1;
    const std::int64_t held = question_.is_by_work ? std::ssize(held_) : items_held_;
    const bool is_lost = held >= question_.item_limit || bytes_ + size > question_.byte_limit;
    bool is_late = false;
    if (!is_lost && question_.is_by_work) {
      const double begins = held_.empty() ? now : finish_;
      finish_ = begins + (items.services ? sources_.draw(*items.services)
                                         : size / *question_.station->bandwidth);
      held_.push_back({finish_, size});
      bytes_ += size;
      is_late = (question_.counts_service ? finish_ : begins) - now > question_.time_limit;
    } else if (!is_lost && items_held_++ == 0) {
      const double service = sources_.draw(services_);
      finish_ = now + service;
      if (question_.station->clocked())
        finish_ = tick_ + (std::floor((now - tick_ + question_.rounding) / service) + 1) * service;
    }
    if (!is_lost || question_.counts_losses()) period.all += amount;
    if (!is_lost && !is_late) return;
    if (sources_.is_tilted()) period.weight = sources_.end_tilt();
    if (is_lost == question_.counts_losses()) period.events += period.weight * amount;
  }

  [[nodiscard]] double depth(double now) const {
    const QueueGrowth& growth = question_.growth;
    return question_.is_by_work
               ? growth.slope * (question_.work_limit - (finish_ - now))
               : growth.per_item * static_cast<double>(question_.item_limit - items_held_);
  }

  BufferQuestion question_;
  TiltedSources sources_;
  TiltedVariates services_;  ///< Where items are only counted, a service is drawn as it begins.
  double launches_per_period_;
  std::vector<Items> items_;
  Stream stream_;
  Ring<Held> held_;
  std::int64_t items_held_ = 0;
  double bytes_ = 0;
  double finish_ = 0;  ///< When all work is done or, where items are only counted, the next item.
  double tick_ = 0;    ///< Some tick of a clock.
  double end_ = 0;
  double numerator_ = 0;
  double denominator_ = 0;
  std::uint64_t events_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::optional<Experiment> tilted_bursts(const Spec& spec, const Measure& measure) {
  std::optional<BufferQuestion> question = buffer_question(spec, measure);
  if (!question) return std::nullopt;
  return Experiment{.columns = 2,
                    .make_replication =
                        [&spec, asked = std::move(*question)] {
                          return std::make_unique<TiltedBursts>(spec, asked);
                        },
                    .method = "exponential tilting"};
}

}  // namespace relsim::queue
