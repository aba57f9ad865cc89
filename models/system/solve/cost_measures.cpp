#include "models/system/solve/cost_measures.hpp"

#include "models/system/costs.hpp"
#include "models/system/solve/exact_sum.hpp"
#include "models/system/solve/stock_measures.hpp"
#include "models/system/solve/totals.hpp"
#include "models/system/solve/work_measures.hpp"

namespace relsim::system::solver {
namespace {

using Owner = Measure::Owner;

bool is_paid_by(const Measure& measure, Owner owner, std::size_t subject) {
  return measure.owner == Owner::whole || (measure.owner == owner && measure.subject == subject);
}

double initial_cost(const Spec& spec, const Measure& measure) {
  double cost = 0;
  for (std::size_t index = 0; index < spec.stocks.size(); ++index) {
    if (is_paid_by(measure, Owner::stock, index))
      cost += spec.stocks[index].spares * spec.stocks[index].cost.initial;
  }
  return cost;
}

/// Each kind of cost is a price times a mean that has its own best method.
Exact mean_running_cost(Context& context, NodeMeasures* system, const Measure& measure, Span span) {
  const Spec& spec = context.spec;
  ExactSum sum;
  for (NodeId part = 0; part < spec.parts.size(); ++part) {
    if (!is_paid_by(measure, Owner::part, part) || written_order(spec, part).first != part)
      continue;
    const OutWeights costs = OutWeights::of_costs(spec.parts[part]);
    if (!costs.are_all_zero()) sum.add(units_out(context, part, costs, span));
  }
  for (std::size_t crew = 0; crew < spec.crews.size(); ++crew) {
    const double price = spec.crews[crew].cost_rate;
    if (is_paid_by(measure, Owner::crew, crew) && price > 0)
      sum.add(time_at_work(context, crew, span), price);
  }
  for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
    if (!is_paid_by(measure, Owner::stock, stock)) continue;
    const Stock::Costs& prices = spec.stocks[stock].cost;
    if (prices.order > 0) sum.add(spares_bought(context, stock, span), prices.order);
    if (prices.holding > 0) sum.add(time_on_shelf(context, stock, span), prices.holding);
  }
  if (measure.owner == Owner::whole && system != nullptr) {
    if (spec.down_cost_rate > 0) sum.add(system->time_down(span), spec.down_cost_rate);
    if (spec.outage_cost > 0) sum.add(system->failures(span), spec.outage_cost);
  }
  return sum.total();
}

Exact law_of_cost(Context& context, const Measure& measure) {
  const Spec& spec = context.spec;
  const double start = initial_cost(spec, measure);
  const bool is_quantile = measure.kind == Measure::Kind::cost_quantile;
  if (!has_running_costs(spec, measure.owner, measure.subject)) {
    if (is_quantile) return {start, "a constant"};
    return Exact::of(start > measure.level ? Probability{1, 0} : Probability{0, 1}, "a constant");
  }
  Spec without_downtime = spec;
  without_downtime.down_cost_rate = 0;
  if (has_running_costs(without_downtime, measure.owner, measure.subject)) {
    throw NoExact("the law of a cost is known only if time down is all that adds to it");
  }
  const ChainLevel down = time_down(context, *spec.system);
  const auto price = [&](const StateEncoding& state) {
    return spec.down_cost_rate * down.of(state);
  };
  return law_of_total(context, {down.layout, price}, start, measure, is_quantile);
}

}  // namespace

Exact solve_cost(Context& context, NodeMeasures* system, const Measure& measure) {
  if (measure.kind == Measure::Kind::cost_rate)
    return mean_running_cost(context, system, measure, {});
  if (measure.kind != Measure::Kind::cost) return law_of_cost(context, measure);
  Exact cost = mean_running_cost(context, system, measure, Span::until(measure.argument));
  cost.value += initial_cost(context.spec, measure);
  return cost;
}

}  // namespace relsim::system::solver
