#include "models/system/solve/stocks/outside_demand.hpp"

#include <cmath>

#include "models/system/solve/same_instant.hpp"
#include "models/system/solve/stocks/shortage.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

using counting::Counts;
using counting::ExtendedRange;
using Kind = Measure::Kind;

/// A Poisson demand sees the long-run law. At a bare shelf it is still met if its own order takes
/// no time.
Probability fill_rate(const Stock& stock, const Counts& shortage) {
  const bool orders_itself = stock.resupply && !stock.from && base_level(stock);
  const ExtendedRange instant = orders_itself ? stock.resupply->cdf(0) : 0;
  return counting::probability_of(shortage.below(0) + instant * shortage.at(0),
                                  shortage.at_least(1) + (1 - instant) * shortage.at(0));
}

Exact from_shortage(const Context& context, const Measure& measure, const Shortage& shortage) {
  if (measure.kind == Kind::fill_rate) {
    return Exact::of(fill_rate(context.spec.stocks[measure.subject], shortage.law),
                     shortage.method);
  }
  ExtendedRange value =
      (measure.kind == Kind::on_hand ? shortage.law.taken_from(0) : shortage.law).mean_beyond(0);
  if (measure.kind == Kind::stock_wait)
    value /= poisson_demand(context, measure.subject).value_or(1);
  return {static_cast<double>(value), shortage.method};
}

/// A stock that holds nothing and ships at once meets a demand just when the one behind it does.
Measure passed_back(const Spec& spec, Measure measure) {
  while (measure.kind == Kind::fill_rate) {
    const Stock& stock = spec.stocks[measure.subject];
    if (!stock.from || base_level(stock) != 0 || stock.resupply->max() > 0) break;
    measure.subject = *stock.from;
  }
  return measure;
}

/// Each period starts with a full shelf, so the periods are independent trials.
std::optional<Exact> sufficiency_with_refills(const Stock& stock, ExtendedRange rate, double t) {
  if (!stock.refill_every || stock.resupply) return std::nullopt;
  const auto log_of_enough = [&](ExtendedRange span) {
    const Counts demands = Counts::poisson(rate * span);
    const ExtendedRange short_of = demands.at_least(stock.spares + 1);
    return short_of < 0.5 ? std::log1p(-short_of) : std::log(demands.below(stock.spares + 1));
  };
  const double rest = std::fmod(t, *stock.refill_every);
  const ExtendedRange periods = std::round((t - rest) / *stock.refill_every);
  const ExtendedRange sum =
      log_of_enough(rest) + (periods > 0 ? periods * log_of_enough(*stock.refill_every) : 0);
  return Exact::of(counting::probability_of(std::exp(sum), -std::expm1(sum)),
                   "Poisson demands between refills");
}

/// With a constant lead time, a demand gets the spare that was ordered `spares` demands before it.
std::optional<Exact> with_renewal_demand(const Context& context, const Measure& measure) {
  const Stock& stock = context.spec.stocks[measure.subject];
  const bool is_alone = context.dependence.stock_users(measure.subject).empty() &&
                        context.dependence.linked_stocks(measure.subject).empty();
  if (!is_alone || !stock.demand || !stock.resupply || stock.channels || stock.reorder ||
      stock.refill_every) {
    return std::nullopt;
  }
  const std::optional<double> lead_time = stock.resupply->constant_value();
  const std::optional<Law> head_start =
      stock.spares == 0 ? Law::constant(0) : law_of_sum({{*stock.demand, stock.spares}});
  if (!lead_time || !head_start) return std::nullopt;
  const char* method = "sum of the gaps between demands";
  if (measure.kind == Kind::fill_rate) {
    // A delivery comes before a demand of the same instant.
    const double just_before = *lead_time - (end_of_instant(*lead_time) - *lead_time);
    const bool may_tie = !head_start->atoms().empty();
    return Exact::of(*lead_time == 0 ? Probability{1, 0}
                                     : outlasts(*head_start, may_tie ? just_before : *lead_time),
                     method);
  }
  if (measure.kind == Kind::on_hand)
    return Exact{head_start->excess(*lead_time) / stock.demand->mean(), method};
  const double wait = integrate([&](double t) { return head_start->cdf(t); }, 0, *lead_time,
                                landmarks(*head_start), context.deadline);
  return Exact{measure.kind == Kind::backorders ? wait / stock.demand->mean() : wait, method};
}

}  // namespace

std::optional<Exact> with_outside_demand(const Context& context, const Measure& measure) {
  if (measure.kind == Kind::sufficiency) {
    const std::optional<double> rate = poisson_demand(context, measure.subject);
    if (!rate) return std::nullopt;
    return sufficiency_with_refills(context.spec.stocks[measure.subject], *rate, measure.argument);
  }
  const std::optional<Shortage> shortage = shortage_of(context, measure.subject);
  if (!shortage) return with_renewal_demand(context, measure);
  const Measure behind = passed_back(context.spec, measure);
  if (behind.subject != measure.subject) return with_outside_demand(context, behind);
  return from_shortage(context, measure, *shortage);
}

// The orders under way are the busy servers of a loss system, whatever the law of their time.
std::optional<Exact> with_lost_demand(const Context& context, const Measure& measure) {
  constexpr Support<Feature> erlang_loss{
      "Erlang's loss formula",
      {Feature::stock, Feature::resupply, Feature::outside_demand, Feature::lost_demands}};
  const Stock& stock = context.spec.stocks[measure.subject];
  const bool is_alone = context.dependence.stock_users(measure.subject).empty() &&
                        context.dependence.linked_stocks(measure.subject).empty();
  if (!is_alone || !erlang_loss.handles(features_of(stock).with(context.spec.declared_features)) ||
      !stock.loses_demands || !stock.resupply || !stock.demand ||
      !stock.demand->exponential_rate() || measure.kind == Kind::sufficiency) {
    return std::nullopt;
  }
  const ExtendedRange load = *stock.demand->exponential_rate() * stock.resupply->mean();
  if (!std::isfinite(load)) return std::nullopt;
  const Counts on_order = Counts::around(
      static_cast<std::int64_t>(std::min<ExtendedRange>(load, stock.spares)), stock.spares,
      [load](std::int64_t n) { return load / static_cast<ExtendedRange>(n); });
  const std::string method(erlang_loss.method);
  if (measure.kind == Kind::fill_rate)
    return Exact::of(on_order.is(stock.spares).opposite(), method);
  return Exact{measure.kind == Kind::on_hand
                   ? static_cast<double>(on_order.taken_from(stock.spares).mean_beyond(0))
                   : 0,
               method};
}

std::optional<Approximation> metric_approximation(const Context& context, const Measure& measure) {
  if (measure.kind == Kind::sufficiency) return std::nullopt;
  try {
    const std::optional<Shortage> shortage = shortage_by_metric(context, measure.subject);
    if (!shortage) return std::nullopt;
    return Approximation{from_shortage(context, measure, *shortage).value, shortage->method};
  } catch (const NoExact&) {
    return std::nullopt;
  }
}

}  // namespace relsim::system::solver
