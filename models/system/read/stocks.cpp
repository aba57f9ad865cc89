#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

constexpr int most_spares = 100'000'000;
constexpr int most_echelons = 100;

Stock::Reorder read_reorder(const Field& field) {
  const Fields fields = field.keys({"at", "quantity"});
  return {static_cast<int>(fields["at"].integer(-most_units, most_units)),
          static_cast<int>(fields["quantity"].integer(1, most_units))};
}

Stock read_stock(const Field& entry, const Names& stocks) {
  const Fields fields =
      entry.keys({"spares", "resupply", "channels", "from", "reorder", "refill_every", "demand"});
  Stock stock{entry.key(), static_cast<int>(fields["spares"].integer(0, most_spares))};
  if (fields.has("from")) {
    stock.from = stocks.index_of(fields["from"]);
    stock.resupply = Law::constant(0);
  }
  if (fields.has("resupply")) stock.resupply = read_law(fields["resupply"]);
  if (!fields.has("resupply")) fields.forbid("channels", "without `resupply`");
  if (fields.has("channels")) stock.channels = fields["channels"].integer(1, most_units);
  if (!stock.resupply) fields.forbid("reorder", "without `resupply`");
  if (fields.has("reorder")) stock.reorder = read_reorder(fields["reorder"]);
  if (fields.has("refill_every")) stock.refill_every = fields["refill_every"].time(Sign::positive);
  if (fields.has("demand")) stock.demand = read_recurring_law(fields["demand"]);
  return stock;
}

}  // namespace

void read_stocks(const Fields& scenario, Reading& reading) {
  const std::vector<Field> entries = limited_entries(scenario, "stocks", most_parts);
  std::vector<Stock>& stocks = reading.spec.stocks;
  for (const Field& entry : entries) reading.directory.stocks.add(entry.key(), entry.key_place());
  for (const Field& entry : entries) stocks.push_back(read_stock(entry, reading.directory.stocks));

  for (std::size_t id = 0; id < stocks.size(); ++id) {
    int echelons = 0;
    for (auto source = stocks[id].from; source; source = stocks[*source].from) {
      if (++echelons <= most_echelons) continue;
      entries[id].peek("from")->fail(
          fmt::format("the `from`s of `{}` lead round in a circle, or through more than {} stocks; "
                      "end them at a stock with no `from`",
                      stocks[id].name, most_echelons));
    }
  }
}

}  // namespace relsim::system
