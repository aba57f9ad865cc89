#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

constexpr int max_spares = 100'000'000;
constexpr int max_echelons = 100;

Stock::Reorder read_reorder(const Field& field) {
  const Fields fields = field.keys({"at", "quantity"});
  return {static_cast<int>(
              fields["at"].with_role(ParameterKind::reorder_point).integer(-max_units, max_units)),
          static_cast<int>(fields["quantity"].integer(1, max_units))};
}

Stock::Costs read_stock_costs(const Field& field, const Stock& stock) {
  const Fields fields = field.keys({"initial", "order", "holding"});
  if (!stock.resupply && !stock.refill_every) {
    fields.forbid("order", "without `resupply`, `from` or `refill_every`");
  }
  return {read_money(fields, "initial"), read_money(fields, "order"),
          fields.has("holding") ? fields["holding"].rate(Sign::not_negative) : 0};
}

Stock read_stock(const Field& entry, const Names& stocks) {
  const Fields fields = entry.keys({"spares", "resupply", "channels", "from", "reorder",
                                    "refill_every", "demand", "when_empty", "cost"});
  const Field spares = fields["spares"].with_role(ParameterKind::spares, "spares");
  Stock stock{entry.key(), static_cast<int>(spares.integer(0, max_spares))};
  if (fields.has("from")) {
    stock.from = stocks.index_of(fields["from"]);
    stock.resupply = Law::constant(0);
  }
  if (fields.has("resupply")) {
    stock.resupply = read_law(with_mean_role(fields["resupply"], ParameterKind::upkeep_time));
  }
  if (!fields.has("resupply")) fields.forbid("channels", "without `resupply`");
  if (const auto channels = fields.find("channels")) {
    stock.channels = channels->with_role(ParameterKind::channels, "channels").integer(1, max_units);
  }
  if (!stock.resupply) fields.forbid("reorder", "without `resupply`");
  if (fields.has("reorder")) stock.reorder = read_reorder(fields["reorder"]);
  if (fields.has("refill_every")) stock.refill_every = fields["refill_every"].time(Sign::positive);
  if (fields.has("demand")) stock.demand = read_recurring_law_or_never(fields["demand"]);
  if (!fields.has("demand")) fields.forbid("when_empty", "without `demand`, since parts wait");
  if (const auto rule = fields.find("when_empty")) {
    stock.loses_demands = rule->choice<bool>({{"wait", false}, {"lose", true}});
  }
  if (fields.has("cost")) stock.cost = read_stock_costs(fields["cost"], stock);
  return stock;
}

}  // namespace

void read_stocks(const Fields& scenario, PartialSpec& partial) {
  const std::vector<Field> entries = limited_entries(scenario, "stocks", max_parts);
  std::vector<Stock>& stocks = partial.spec.stocks;
  for (const Field& entry : entries) partial.directory.stocks.add(entry.key(), entry.key_place());
  for (const Field& entry : entries) {
    const Field owned = entry.owned_by(OwnerKind::stock, stocks.size());
    stocks.push_back(read_stock(owned, partial.directory.stocks));
  }

  for (std::size_t id = 0; id < stocks.size(); ++id) {
    int echelons = 0;
    for (auto source = stocks[id].from; source; source = stocks[*source].from) {
      if (++echelons <= max_echelons) continue;
      entries[id].peek("from")->fail(
          fmt::format("the `from`s of `{}` lead round in a circle, or through more than {} stocks; "
                      "end them at a stock with no `from`",
                      stocks[id].name, max_echelons));
    }
  }
}

}  // namespace relsim::system
