#include "models/system/solve/stocks/shortage.hpp"

#include <algorithm>
#include <limits>

namespace relsim::system::solver {
namespace {

using counting::Counts;
using counting::ExtendedRange;

/// Sharing out a depot's backorders takes the square of their number in steps.
constexpr std::int64_t max_shared = 50'000;

/// The orders in a shop of exponential channels: the queue M/M/c.
Counts in_shop(ExtendedRange load, int channels) {
  return Counts::around(
      static_cast<std::int64_t>(load), std::numeric_limits<std::int64_t>::max(),
      [=](std::int64_t n) { return load / std::min<ExtendedRange>(n, channels); });
}

/// N less a number that is uniform from `low` to `high`.
Counts less_uniform(const Counts& law, std::int64_t low, std::int64_t high) {
  counting::check_spread(static_cast<std::size_t>(law.last() - law.first() + high - low));
  std::vector<ExtendedRange> weights;
  for (std::int64_t n = law.first() - high; n <= law.last() - low; ++n) {
    const bool is_upper_tail = law.at_least(n + low) < 0.5;
    weights.push_back(is_upper_tail ? law.at_least(n + low) - law.at_least(n + high + 1)
                                    : law.below(n + high + 1) - law.below(n + low));
  }
  return {law.first() - high, std::move(weights)};
}

/// The demands since the last refill, at a random time: it spends P(N > n) / rate with n of them.
Counts since_refill(const Counts& in_period) {
  counting::check_spread(static_cast<std::size_t>(in_period.last()));
  std::vector<ExtendedRange> weights;
  for (std::int64_t n = 0; n < in_period.last(); ++n) weights.push_back(in_period.at_least(n + 1));
  return {0, std::move(weights)};
}

/// Returns how many waiting demands are one base's, if each is with this probability. Horner's rule
/// for the generating function adds only positive terms.
Counts share_of_waiting(const Counts& shortage, ExtendedRange share, const Deadline& deadline) {
  if (shortage.last() > max_shared)
    throw NoExact("the depot's backorders are too many to share out");
  std::vector<ExtendedRange> weights{0};
  for (std::int64_t n = std::max<std::int64_t>(shortage.last(), 0); n >= 0; --n) {
    deadline.check();
    weights.push_back(0);
    for (std::size_t k = weights.size() - 1; k > 0; --k) {
      weights[k] = (1 - share) * weights[k] + share * weights[k - 1];
    }
    weights[0] = (1 - share) * weights[0] + (n > 0 ? shortage.at(n) : shortage.below(1));
    while (weights.size() > 1 && weights.back() < counting::negligible) weights.pop_back();
  }
  return {0, std::move(weights)};
}

Counts sum_of(const Counts& a, const Counts& b, const Deadline& deadline) {
  std::vector<ExtendedRange> weights(
      static_cast<std::size_t>(a.last() - a.first() + b.last() - b.first() + 1));
  for (std::int64_t i = a.first(); i <= a.last(); ++i) {
    deadline.check();
    for (std::int64_t j = b.first(); j <= b.last(); ++j) {
      weights[static_cast<std::size_t>(i - a.first() + j - b.first())] += a.at(i) * b.at(j);
    }
  }
  return {a.first() + b.first(), std::move(weights)};
}

std::optional<Shortage> with_own_supply(const Stock& stock, ExtendedRange rate) {
  if (!stock.resupply) {
    if (!stock.refill_every) return std::nullopt;
    return Shortage{since_refill(Counts::poisson(rate * *stock.refill_every)).plus(-stock.spares),
                    "Poisson demands between refills"};
  }
  if (stock.refill_every) return std::nullopt;
  const ExtendedRange load = rate * stock.resupply->mean();
  const std::optional<int> level = base_level(stock);
  if (level && !stock.channels)
    return Shortage{Counts::poisson(load).plus(-*level), "Palm's theorem"};
  if (level && stock.resupply->exponential_rate() && load < *stock.channels) {
    return Shortage{in_shop(load, *stock.channels).plus(-*level), "the shop as a queue M/M/c"};
  }
  const std::optional<double> lead_time = stock.resupply->constant_value();
  // With no lead time, a demand that finds the position at 0 is met within its instant.
  if (level || stock.channels || !lead_time || (*lead_time == 0 && stock.reorder->at < 0))
    return std::nullopt;
  // One lead time from now, all that is on order has come, and nothing else.
  const auto [at, quantity] = *stock.reorder;
  return Shortage{less_uniform(Counts::poisson(load), at + 1, std::int64_t{at} + quantity),
                  "uniform stock position less lead-time demand"};
}

bool is_plain_base(const Stock& stock) {
  return stock.from && base_level(stock) && !stock.channels && !stock.refill_every;
}

}  // namespace

std::optional<int> base_level(const Stock& stock) {
  if (!stock.reorder) return stock.spares;
  return stock.reorder->quantity == 1 ? std::optional(stock.reorder->at + 1) : std::nullopt;
}

std::optional<double> poisson_demand(const Context& context, std::size_t stock) {
  const std::vector<Stock>& stocks = context.spec.stocks;
  if (!context.dependence.stock_users(stock).empty()) return std::nullopt;
  std::optional<double> rate = stocks[stock].demand ? stocks[stock].demand->exponential_rate() : 0;
  for (const std::size_t linked : context.dependence.linked_stocks(stock)) {
    const Stock& base = stocks[linked];
    if (base.from != stock || !rate) continue;
    const bool passes_on = !base.reorder || (base_level(base) && !base.refill_every);
    const std::optional<double> more = passes_on ? poisson_demand(context, linked) : std::nullopt;
    rate = more ? std::optional(*rate + *more) : std::nullopt;
  }
  return rate;
}

std::optional<Shortage> shortage_of(const Context& context, std::size_t stock) {
  const Stock& self = context.spec.stocks[stock];
  const double rate = poisson_demand(context, stock).value_or(0);
  if (rate == 0) return std::nullopt;
  if (!self.from) return with_own_supply(self, rate);
  const std::optional<double> shipping = self.resupply->constant_value();
  if (!is_plain_base(self) || !shipping) return std::nullopt;
  const std::optional<Shortage> behind = shortage_of(context, *self.from);
  if (!behind) return std::nullopt;
  // On order are the demands of the last shipping time, and those that waited at the depot then.
  const ExtendedRange share =
      ExtendedRange{rate} / poisson_demand(context, *self.from).value_or(rate);
  const Counts on_order =
      sum_of(share_of_waiting(behind->law, share, context.deadline),
             Counts::poisson(ExtendedRange{rate} * *shipping), context.deadline);
  return Shortage{on_order.plus(-base_level(self).value_or(0)),
                  "binomial share of the depot's backorders"};
}

std::optional<Shortage> shortage_by_metric(const Context& context, std::size_t stock) {
  const Stock& self = context.spec.stocks[stock];
  const double rate = poisson_demand(context, stock).value_or(0);
  if (rate == 0 || !is_plain_base(self)) return std::nullopt;
  const auto behind = context.spec.stocks[*self.from].from ? shortage_by_metric(context, *self.from)
                                                           : shortage_of(context, *self.from);
  if (!behind) return std::nullopt;
  const ExtendedRange wait =
      behind->law.mean_beyond(0) / poisson_demand(context, *self.from).value_or(rate);
  return Shortage{
      Counts::poisson(rate * (wait + self.resupply->mean())).plus(-base_level(self).value_or(0)),
      "METRIC"};
}

}  // namespace relsim::system::solver
