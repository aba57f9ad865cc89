#include "models/system/solve/stock_measures.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/solve/non_markov/kit.hpp"
#include "models/system/solve/over_time.hpp"
#include "models/system/solve/same_instant.hpp"
#include "models/system/solve/stocks/outside_demand.hpp"
#include "models/system/solve/stocks/shortage.hpp"

namespace relsim::system::solver {
namespace {

constexpr Support<Feature> outside_demand_formulas{
    "a formula for outside demand",
    {Feature::stock, Feature::resupply, Feature::resupply_channels, Feature::supplier_stock,
     Feature::reorder_point, Feature::periodic_refill, Feature::outside_demand}};

/// A measure of a stock, and the module in which the stock lies.
struct StockQuestion {
  Context& context;
  const Measure& measure;
  Module module;

  [[nodiscard]] const Stock& stock() const { return context.spec.stocks[measure.subject]; }
  [[nodiscard]] bool has_only_outside_demand() const {
    return outside_demand_formulas.handles(context.features(module));
  }
  /// The demands, if they are renewal streams and no spare arrives before the measure's time.
  [[nodiscard]] std::optional<std::vector<DemandStream>> demands_on_kit() const {
    const bool is_refilled =
        (stock().resupply && stock().resupply->min() <= end_of_instant(measure.argument)) ||
        stock().refill_every.value_or(forever) < measure.argument;
    if (measure.kind != Measure::Kind::sufficiency || is_refilled) return std::nullopt;
    return demand_streams(context, module);
  }
};

std::optional<Exact> kit_sufficiency(const StockQuestion& question) {
  const Deadline& deadline = question.context.deadline;
  const auto streams = question.demands_on_kit();
  const auto kit =
      streams ? kit_process(*streams, question.stock().spares, deadline) : std::nullopt;
  const double t = question.measure.argument;
  // A refill comes before the demands of the same instant.
  if (!kit || (kit->traits.jumps && question.stock().refill_every)) return std::nullopt;
  return exact_probability(kit->traits, t, &Probability::yes, deadline,
                           [&](const Mesh& mesh, Side side) {
                             GroupDistribution odds;
                             kit->look({.time = t, .mesh = mesh}, odds);
                             return Probability{odds.probabilities[1], odds.probabilities[0]}.*side;
                           });
}

Exact sufficiency_by_chain(const StockQuestion& question) {
  const std::size_t stock = question.measure.subject;
  const Deadline& deadline = question.context.deadline;
  ModuleChain chain(question.context.layout(question.module, {.until_wait_at = stock}), deadline,
                    [stock](const StateEncoding& state) {
                      return !state[{Role::waiting, stock}].empty();
                    });
  std::vector<bool> suffices;
  for (StateIndex state = 0; state < chain.chain().size(); ++state) {
    suffices.push_back(chain.state(state).has_value());
  }
  const std::vector<Weights> sides{indicator(suffices), indicator(suffices, false)};
  const double t = question.measure.argument;
  if (chain.calendar() != nullptr) {
    const Distribution states = chain.calendar()->at(t);
    return Exact::of({mean_of(sides[0], states), mean_of(sides[1], states)}, chain.method());
  }
  const std::vector<double> means =
      Transient(chain.chain(), chain.initial(), sides, deadline).at(t);
  return Exact::of({means[0], means[1]}, chain.method());
}

Exact long_run_by_chain(const StockQuestion& question) {
  const std::size_t stock = question.measure.subject;
  const auto layout = question.context.layout(question.module, {.long_run_only = true});
  if (question.stock().demand && !question.stock().loses_demands) {
    throw NoExact("no formula fits this stock, and outside demands have no finite Markov chain");
  }
  ModuleChain& chain = question.context.chain(layout);
  const auto mean_count = [&](Role role) {
    return chain.accrued({}, [&](const StateEncoding& state) {
      return state.count({role, stock});
    });
  };
  const Measure::Kind kind = question.measure.kind;
  if (kind == Measure::Kind::on_hand) return {mean_count(Role::shelf), chain.method()};
  if (kind == Measure::Kind::backorders) return {mean_count(Role::waiting), chain.method()};

  // The demands of an instant are the last in line, so they are the first to be left waiting.
  const auto rate_of_demands = [&](bool that_wait) {
    return chain.counted({}, [&](const StateEncoding& after, const InstantEvents& events) {
      const auto made = std::count(events.demands.begin(), events.demands.end(), stock);
      const auto left = std::min<std::ptrdiff_t>(made, after.count({Role::waiting, stock}));
      const auto lost = std::count(events.lost_demands.begin(), events.lost_demands.end(), stock);
      return static_cast<double>(that_wait ? left + lost : made - left);
    });
  };
  const double met = rate_of_demands(false);
  const double unmet = rate_of_demands(true);
  const double all = met + unmet;
  if (all == 0) throw NoExact("in the long run there are no demands");
  if (kind == Measure::Kind::fill_rate) return Exact::of({met / all, unmet / all}, chain.method());
  return {mean_count(Role::waiting) / all, chain.method()};
}

Exact exact_value(const StockQuestion& question) {
  if (const auto exact = kit_sufficiency(question)) return *exact;
  if (const auto exact = with_lost_demand(question.context, question.measure)) return *exact;
  if (question.has_only_outside_demand()) {
    if (const auto exact = with_outside_demand(question.context, question.measure)) return *exact;
  }
  return question.measure.kind == Measure::Kind::sufficiency ? sufficiency_by_chain(question)
                                                             : long_run_by_chain(question);
}

std::vector<Approximation> approximations(const StockQuestion& question) {
  if (question.has_only_outside_demand()) {
    if (const auto metric = metric_approximation(question.context, question.measure))
      return {*metric};
  }
  const auto streams = question.demands_on_kit();
  if (!streams || question.measure.argument == 0) return {};
  const double value = normal_rule(*streams, question.stock().spares, question.measure.argument);
  if (std::isnan(value)) return {};
  return {{value, "normal rule for renewals"}};
}

}  // namespace

Exact spares_bought(Context& context, std::size_t stock, Span span) {
  const Module module = context.modules({.stock = stock}).front();
  const Stock& own = context.spec.stocks[stock];
  if (const auto filled = with_lost_demand(context, {Measure::Kind::fill_rate, stock});
      filled && span.is_long_run()) {
    return {filled->value * *own.demand->exponential_rate(), filled->method};
  }
  const bool is_alone = context.dependence.linked_stocks(stock).empty();
  // Each demand is made good, at once or in the long run, unless both orders and refills do that.
  const bool is_made_good = own.resupply.has_value() != own.refill_every.has_value() &&
                            (span.is_long_run() || (is_alone && own.resupply && !own.reorder));
  if (is_made_good && outside_demand_formulas.handles(context.features(module))) {
    if (const auto rate = poisson_demand(context, stock))
      return {*rate * (span.is_long_run() ? 1 : span.time), "the rate of demands"};
    if (is_alone && own.demand && span.is_long_run())
      return {1 / own.demand->mean(), "the rate of demands"};
  }
  ModuleChain& chain = context.chain(context.layout(module, {.long_run_only = span.is_long_run()}));
  const auto bought = [stock](const StateEncoding&, const InstantEvents& events) {
    double spares = 0;
    for (const auto& [buyer, number] : events.spares_bought) spares += buyer == stock ? number : 0;
    return spares;
  };
  return {chain.counted(span, bought), chain.method()};
}

Exact time_on_shelf(Context& context, std::size_t stock, Span span) {
  const Measure on_hand{Measure::Kind::on_hand, stock};
  const Module module = context.modules({.stock = stock}).front();
  if (span.is_long_run() && !is_kit(context.spec.stocks[stock]))
    return exact_value({context, on_hand, module});
  ModuleChain& chain = context.chain(context.layout(module, {}));
  return {chain.accrued(span,
                        [stock](const StateEncoding& state) {
                          return state.count({Role::shelf, stock});
                        }),
          chain.method()};
}

Solution solve_stock(Context& context, const Measure& measure) {
  const StockQuestion question{context, measure,
                               context.modules({.stock = measure.subject}).front()};
  Solution solution = attempt([&] { return exact_value(question); });
  solution.approximations = approximations(question);
  return solution;
}

}  // namespace relsim::system::solver
