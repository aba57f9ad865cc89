#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;
using Seen = Observable::Kind;

Statistic complemented(Statistic statistic, bool complement = true) {
  statistic.complement = complement;
  return statistic;
}

Statistic counting(Statistic statistic) {
  statistic.counts_events = true;
  return statistic;
}

Statistic signed_value(Statistic statistic) {
  statistic.floor = -never;
  return statistic;
}

/// Makes the columns of one measure.
class Columns {
 public:
  Columns(const Measure& measure, const Spec& spec, ExperimentBuilder& builder)
      : measure_(measure), spec_(spec), builder_(builder) {}

  Statistic long_run() {
    const auto over_time = [&](const Observable& observable) { return ratio(observable, time()); };
    switch (measure_.kind) {
      case Kind::availability:
        return complemented(share(of(Seen::down), time()), !measure_.complement);
      case Kind::interval_reliability:
        return complemented(share({Seen::unready, measure_.subject, measure_.argument}, time()));
      case Kind::mean_up_time:
        return ratio(of(Seen::up), of(Seen::failures));
      case Kind::mean_down_time:
        return ratio(of(Seen::down), of(Seen::failures));
      case Kind::failure_frequency:
        return counting(over_time(summed(Seen::failures)));
      case Kind::outage_exceeds:
        return share(beyond(Seen::long_outages, measure_.argument), one_copy(Seen::failures));
      case Kind::outage_quantile:
        return {.form = Statistic::Form::quantile,
                .column = builder_.histogram(of(Seen::outage_lengths)),
                .level = measure_.argument};
      case Kind::unit_failure_rate:
        return counting(over_time(of(Seen::unit_failures)));
      case Kind::planned_rate:
        return counting(over_time(of(Seen::planned)));
      case Kind::reward:
        return signed_value(over_time(of(Seen::reward)));
      case Kind::utilization:
        return share(of(Seen::busy_share),
                     spec_.crews[measure_.subject].shifts.empty() ? time() : of(Seen::on_shift));
      case Kind::fill_rate:
        return complemented(share(of(Seen::shortages), of(Seen::demands)));
      case Kind::backorders:
        return over_time(of(Seen::backorders));
      case Kind::on_hand:
        return over_time(of(Seen::on_hand));
      case Kind::cost_rate:
        return over_time(of(Seen::cost));
      case Kind::downtime_share:
        return downtime_share();
      // The waits go by Little's law, which spares keeping each one's time.
      case Kind::crew_wait:
        return ratio(of(Seen::waiting_jobs), of(Seen::jobs));
      default:
        return ratio(of(Seen::backorders), of(Seen::demands));
    }
  }

  Statistic mission() {
    const auto mean = [&](const Observable& what) { return mean_statistic(builder_.column(what)); };
    const auto chance = [&](const Observable& what) {
      return chance_statistic(builder_.column(what));
    };
    switch (measure_.kind) {
      case Kind::reliability:
        return complemented(chance(of(Seen::has_failed)), !measure_.complement);
      case Kind::density:
        return mean(of(Seen::failure_rate));
      case Kind::hazard:
        return ratio(of(Seen::failure_rate), of(Seen::has_not_failed));
      case Kind::availability_at:
        return complemented(chance(one_copy(Seen::down)), !measure_.complement);
      case Kind::mean_availability:
        return complemented(
            share(integral(of(Seen::down)), integral({Seen::one, 0, measure_.argument})),
            !measure_.complement);
      case Kind::failures:
        return counting(mean(summed(Seen::failures)));
      case Kind::failure_frequency_at:
        return mean(summed(Seen::outage_rate));
      case Kind::downtime:
        return mean_of_sum(integral(of(Seen::down)), 0, measure_.argument);
      case Kind::downtime_quantile:
        return quantile(integral(one_copy(Seen::down)), 0, measure_.argument);
      case Kind::downtime_exceeds:
        return chance(integral(beyond(Seen::downtime_overrun, measure_.level)));
      case Kind::unit_failures:
        return counting(mean(of(Seen::unit_failures)));
      case Kind::unit_failure_rate_at:
        return mean(of(Seen::unit_failure_rate));
      case Kind::planned:
        return counting(mean(of(Seen::planned)));
      case Kind::reward_at:
        return signed_value(mean(of(Seen::reward)));
      case Kind::total:
        return mean_of_sum(integral(of(Seen::reward)), -never, never);
      case Kind::total_quantile:
        return quantile(integral(of(Seen::reward)), -never, never);
      case Kind::total_exceeds:
        return chance(above_level(integral(of(Seen::reward))));
      case Kind::cost:
        return mean_of_sum(of(Seen::cost), 0, never);
      case Kind::cost_quantile:
        return quantile(of(Seen::cost), 0, never);
      case Kind::cost_exceeds:
        return chance(above_level(of(Seen::cost)));
      case Kind::downtime_share_by:
        return downtime_share();
      default:
        return complemented(chance(of(Seen::was_short)));
    }
  }

 private:
  [[nodiscard]] bool is_mission() const { return family_of(measure_.kind) == Family::mission; }
  [[nodiscard]] double copies() const {
    return static_cast<double>(spec_.copies_of(measure_.subject).size());
  }

  static Observable time() { return {Seen::one}; }
  [[nodiscard]] Observable of(Seen kind) const {
    return {.kind = kind,
            .subject = measure_.subject,
            .time = is_mission() ? measure_.argument : 0,
            .owner = measure_.owner,
            .detail = measure_.mode};
  }
  [[nodiscard]] Observable summed(Seen kind) const {
    Observable observable = of(kind);
    observable.scale = copies();
    return observable;
  }
  [[nodiscard]] Observable one_copy(Seen kind) const {
    Observable observable = of(kind);
    observable.follows_one_copy = spec_.is_copied(measure_.subject);
    return observable;
  }
  [[nodiscard]] Observable beyond(Seen kind, double limit) const {
    Observable observable = of(kind);
    observable.limit = limit;
    return observable;
  }
  [[nodiscard]] Observable above_level(Observable observable) const {
    observable.threshold = measure_.level;
    return observable;
  }
  [[nodiscard]] Observable integral(Observable observable) const {
    observable.integrated = is_mission();
    return observable;
  }

  Statistic ratio(const Observable& over, const Observable& under) {
    const std::size_t numerator = builder_.column(over);
    return ratio_statistic(numerator, builder_.column(under));
  }
  Statistic share(const Observable& part, const Observable& whole) {
    Statistic statistic = ratio(part, whole);
    statistic.ceiling = 1;
    return statistic;
  }
  /// It is a ratio to the number of replications, so that a rare cause adds to the sum.
  Statistic mean_of_sum(const Observable& sum, double floor, double ceiling) {
    const double length = measure_.argument;
    Statistic statistic = ratio(sum, {.kind = Seen::one,
                                      .time = length,
                                      .integrated = length > 0,
                                      .scale = length > 0 ? 1 / length : 1});
    statistic.floor = floor;
    statistic.ceiling = ceiling;
    return statistic;
  }
  Statistic quantile(const Observable& sum, double floor, double ceiling) {
    return {.form = Statistic::Form::quantile,
            .column = builder_.histogram(sum),
            .level = measure_.level,
            .floor = floor,
            .ceiling = ceiling,
            .independent_values = true};
  }
  Statistic downtime_share() {
    Observable blamed = integral(of(Seen::blamed_time));
    if (measure_.owner == Measure::Owner::part) blamed.scale = 1 / copies();
    return share(blamed, integral({Seen::down, *spec_.system, blamed.time}));
  }

  const Measure& measure_;
  const Spec& spec_;
  ExperimentBuilder& builder_;
};

Statistic lifetime_statistic(const Measure& measure) {
  if (measure.kind == Kind::mttf) return mean_statistic(0);
  if (measure.kind == Kind::life_sd) return {.form = Statistic::Form::sd, .column = 0, .base = 1};
  return {.form = Statistic::Form::quantile, .level = measure.argument, .independent_values = true};
}

}  // namespace

Statistic statistic_of(const Measure& measure, const Spec& spec, ExperimentBuilder& builder) {
  const Family family = family_of(measure.kind);
  if (family == Family::lifetime) return lifetime_statistic(measure);
  Columns columns(measure, spec, builder);
  return family == Family::long_run ? columns.long_run() : columns.mission();
}

}  // namespace relsim::system
