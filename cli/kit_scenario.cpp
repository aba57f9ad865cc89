#include "cli/kit_scenario.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "cli/sizing_command.hpp"
#include "models/system/read/parts_table.hpp"
#include "sim/input/lists.hpp"

namespace relsim::cli {
namespace {

/// One kind of spare, which serves one row of the list or all that name the same `stock`.
struct Spare {
  std::string name;  ///< This names its stock, and the parameter that counts it.
  double price = 0;
  double demand = 0;
};

struct Kit {
  std::vector<Spare> spares;
  std::string parts;  ///< The scenario's entries.
  csv::ColumnReadings columns;
};

/// The name, changed as little as makes it a parameter that is not `taken`.
std::string parameter_for(const std::string& name, std::set<std::string>& taken) {
  std::string stem = csv::plain(name);
  for (char& letter : stem) {
    if (!is_identifier(std::string{'_', letter})) letter = '_';
  }
  if (!is_identifier(stem)) stem.insert(stem.begin(), '_');
  std::string parameter = stem;
  for (int copy = 2; !taken.insert(parameter).second; ++copy)
    parameter = fmt::format("{}_{}", stem, copy);
  return parameter;
}

Kit read_kit(csv::Source source) {
  std::vector<csv::Wanted> columns = system::parts_list_columns();
  columns.push_back(
      {"price",
       csv::Wanted::Content::number,
       {"unit price", "unit cost", "cost"},
       "price cost цена ціна стоимост* вартіст*",
       "unit each per piece part spare usd eur gbp за шт ед од единиц* одиниц* руб грн"});
  csv::Table table(std::move(source), columns);
  const csv::Table::Column& price = table["price"];
  const std::vector<system::ListedPart> parts = system::read_listed_parts(table);
  const csv::Table::Column* stock = table.find("stock");
  if (stock != nullptr && stock->cells.is_numeric() && !stock->is_chosen) {
    table.fail_at_heading(
        *stock, fmt::format("these seem to be numbers in stock, not the names of "
                            "shared stocks; use {}, or if they are names {}",
                            table.choice(*stock, "ignore"), table.choice(*stock, "stock")));
  }
  for (const char* name : {"need", "mttr", "crew"}) {
    if (table.find(name) != nullptr) table.assign(table[name], "", "as it has no bearing on a kit");
  }
  Kit kit;
  std::map<std::string, std::size_t> spare_of;
  std::set<std::string> taken;
  for (const system::ListedPart& part : parts) {
    const std::size_t row = part.row;
    if (part.rate == 0) continue;
    const double cost = table.number(row, price, Sign::positive);
    const std::string kind = table.has(row, stock) ? table.name(row, *stock) : part.name;
    const auto [entry, is_new] = spare_of.emplace(kind, kit.spares.size());
    if (is_new) kit.spares.push_back({parameter_for(kind, taken), cost});
    check_limit(table.place(row, price), kit.spares.size(), max_parameters, "kinds of spare");
    Spare& spare = kit.spares[entry->second];
    if (spare.price != cost) {
      table.fail(
          row, price,
          fmt::format("another row prices `{}` at {}; give it one price", kind, spare.price));
    }
    spare.demand += part.count * part.rate;
    kit.parts +=
        fmt::format("  row {}: {{count: {}, life: {{law: exponential, rate: {}}}, stock: {}}}\n",
                    table.row_number(row), part.count, part.rate, yaml_text(spare.name));
  }
  if (kit.spares.empty()) table.fail_at_header("no part ever fails, so no spare is needed");
  kit.columns = table.readings();
  return kit;
}

/// Splits the sum in halves, so that one of thousands of terms is nested no deeper than a dozen.
std::string sum_of(std::span<const std::string> terms) {
  constexpr std::size_t longest_plain = 32;
  if (terms.size() <= longest_plain) return fmt::to_string(fmt::join(terms, " + "));
  return fmt::format("({}) + ({})", sum_of(terms.first(terms.size() / 2)),
                     sum_of(terms.subspan(terms.size() / 2)));
}

}  // namespace

KitScenario kit_scenario(csv::Source source, const std::optional<std::string>& mission,
                         const std::optional<std::string>& resupply, const std::string& target) {
  const std::string flag = mission ? "--mission" : "--resupply";
  const std::string& time = mission ? *mission : *resupply;
  const double span = flag_field(flag, time).time(Sign::positive);
  const std::string refill =
      mission ? "" : fmt::format(", resupply: {{law: exponential, mean: {}}}", yaml_text(time));
  const Kit kit = read_kit(std::move(source));
  if (resupply) {
    // Each kind is then a measure too, and the search takes time as the cube of their number.
    constexpr std::size_t max_resupplied = 2000;
    check_limit(Place::of(flag), kit.spares.size(), max_resupplied, "kinds of spare");
  }
  double all_demand = 0;
  for (const Spare& spare : kit.spares) all_demand += spare.demand;

  std::string parameters, stocks, ranges;
  std::vector<std::string> costs, fill_rates, measures;
  for (const auto& [name, price, demand] : kit.spares) {
    // Ten standard deviations beyond the mean demand, no target asks for more.
    const double max_spares =
        std::min(1e6, std::ceil(demand * span + 10 * std::sqrt(demand * span) + 20));
    parameters += fmt::format("  {}: 0\n", yaml_text(name));
    stocks += fmt::format("  {0}: {{spares: {0}{1}}}\n", yaml_text(name), refill);
    ranges += fmt::format("    {}: {{from: 0, to: {:.0f}}}\n", yaml_text(name), max_spares);
    costs.push_back(fmt::format("{} * {}", price, name));
    fill_rates.push_back(fmt::format("{} * {}.fill_rate", demand / all_demand, name));
    measures.push_back(yaml_text(name + ".fill_rate"));
  }
  const std::string goal = mission ? fmt::format("reliability({})", time) : sum_of(fill_rates);
  std::string text = fmt::format(
      "title: The cheapest kit\nmodel: system\nparameters:\n{}parts:\n{}stocks:\n{}size:\n  "
      "vary:\n{}"
      "  require: [{}]\n  minimize: {}\nmeasure: [{}]\n",
      parameters, kit.parts, stocks, ranges, requirement(goal + " >=", "--target", target),
      yaml_text(sum_of(costs)),
      mission ? yaml_text(goal) : fmt::to_string(fmt::join(measures, ", ")));
  return {std::move(text), kit.columns};
}

}  // namespace relsim::cli
