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

Statistic long_run_statistic(const Measure& measure, ExperimentBuilder& builder) {
  const auto column = [&](Seen seen) { return builder.column({seen, measure.subject}); };
  const auto time = [&] { return builder.column({Seen::one}); };
  const auto ratio = [&](Seen over, Seen under) {
    const std::size_t numerator = column(over);
    return ratio_statistic(numerator, under == Seen::one ? time() : column(under));
  };
  const auto share = [&](Seen part, Seen whole) {
    Statistic statistic = ratio(part, whole);
    statistic.ceiling = 1;
    return statistic;
  };
  switch (measure.kind) {
    case Kind::availability:
      return complemented(share(Seen::down, Seen::one), !measure.complement);
    case Kind::interval_reliability: {
      const std::size_t unready =
          builder.column({Seen::unready, measure.subject, measure.argument});
      return complemented(share_statistic(unready, time()));
    }
    case Kind::mean_up_time:
      return ratio(Seen::up, Seen::failures);
    case Kind::mean_down_time:
      return ratio(Seen::down, Seen::failures);
    case Kind::failure_frequency:
      return counting(ratio(Seen::failures, Seen::one));
    case Kind::reward:
      return signed_value(ratio(Seen::reward, Seen::one));
    case Kind::utilization:
      return share(Seen::busy_share, Seen::one);
    case Kind::fill_rate:
      return complemented(share(Seen::shortages, Seen::demands));
    case Kind::backorders:
      return ratio(Seen::backorders, Seen::one);
    case Kind::on_hand:
      return ratio(Seen::on_hand, Seen::one);
    default:
      // By Little's law, which spares keeping each demand's time.
      return ratio(Seen::backorders, Seen::demands);
  }
}

Statistic mission_statistic(const Measure& measure, ExperimentBuilder& builder) {
  const auto column = [&](Seen seen) {
    return builder.column({seen, measure.subject, measure.argument});
  };
  switch (measure.kind) {
    case Kind::reliability:
      return complemented(chance_statistic(column(Seen::has_failed)), !measure.complement);
    case Kind::density:
      return mean_statistic(column(Seen::failure_rate));
    case Kind::hazard: {
      const std::size_t rate = column(Seen::failure_rate);
      return ratio_statistic(rate, column(Seen::has_not_failed));
    }
    case Kind::availability_at:
      return complemented(chance_statistic(column(Seen::down)), !measure.complement);
    case Kind::mean_availability: {
      const std::size_t down =
          builder.column({Seen::down, measure.subject, measure.argument, true});
      return complemented(
          share_statistic(down, builder.column({Seen::one, 0, measure.argument, true})));
    }
    case Kind::failures:
      return counting(mean_statistic(column(Seen::failures)));
    case Kind::unit_failures:
      return counting(mean_statistic(column(Seen::unit_failures)));
    case Kind::reward_at:
      return signed_value(mean_statistic(column(Seen::reward)));
    default:
      return complemented(chance_statistic(column(Seen::was_short)));
  }
}

Statistic lifetime_statistic(const Measure& measure) {
  if (measure.kind == Kind::mttf) return mean_statistic(0);
  if (measure.kind == Kind::life_sd) return {.form = Statistic::Form::sd, .column = 0, .base = 1};
  return {.form = Statistic::Form::quantile, .level = measure.argument, .independent_values = true};
}

}  // namespace

Statistic statistic_of(const Measure& measure, ExperimentBuilder& builder) {
  const Family family = family_of(measure.kind);
  if (family == Family::long_run) return long_run_statistic(measure, builder);
  return family == Family::mission ? mission_statistic(measure, builder)
                                   : lifetime_statistic(measure);
}

}  // namespace relsim::system
