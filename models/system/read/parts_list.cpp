#include "models/system/read/parts_list.hpp"

#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/named_file.hpp"

namespace relsim::system {
namespace {

using csv::Table;
using Content = csv::Wanted::Content;

const Table::Column& rate_column(const Table& table, std::size_t row) {
  const Table::Column* filled = nullptr;
  const Table::Column* present = nullptr;
  for (const char* name : {"rate", "fit", "mttf"}) {
    const Table::Column* column = table.find(name);
    if (column != nullptr) present = column;
    if (!table.has(row, column)) continue;
    if (filled != nullptr) {
      table.fail(row, *column,
                 fmt::format("`{}` and `{}` exclude each other; keep one", filled->name, name));
    }
    filled = column;
  }
  if (present == nullptr) table.fail_at_header("the header needs `rate`, `fit` or `mttf`; add one");
  return filled != nullptr ? *filled : *present;
}

double read_rate(const Table& table, std::size_t row, const TimeUnit& unit) {
  Table::Column column = rate_column(table, row);
  if (column.name == "fit") column.unit = csv::Unit{"FIT"};
  double rate = column.name == "mttf" ? 1 / table.number(row, column, Sign::positive)
                                      : table.number(row, column);
  for (const char* name : {"factor", "load_factor", "environment_factor"}) {
    if (table.has(row, table.find(name))) rate *= table.number(row, table[name]);
  }
  if (!std::isfinite(rate)) {
    table.fail(row, column, fmt::format("the rate per {} is too large; correct it", unit.name));
  }
  return rate;
}

Node::Entry scalar_entry(std::string key, std::string text, const Place& place) {
  return {std::move(key), place, scalar_node(std::move(text), place)};
}

Node::Entry map_entry(std::string key, std::vector<Node::Entry> entries, const Place& place) {
  return {std::move(key), place,
          std::make_shared<const Node>(Node{Node::Kind::map, place, "", {}, std::move(entries)})};
}

Node::Entry law_entry(std::string key, const char* law, const char* parameter, double value,
                      const Place& place) {
  return map_entry(
      std::move(key),
      {scalar_entry("law", law, place), scalar_entry(parameter, fmt::to_string(value), place)},
      place);
}

void add_upkeep(const Table& table, std::size_t row, std::vector<Node::Entry>& keys) {
  const auto has = [&](const char* name) { return table.has(row, table.find(name)); };
  if (has("mttr")) {
    const double mttr = table.number(row, table["mttr"]);
    const Place place = table.place(row, table["mttr"]);
    keys.push_back(mttr > 0 ? law_entry("repair", "exponential", "mean", mttr, place)
                            : law_entry("repair", "constant", "value", 0, place));
  } else if (has("crew") && !has("stock")) {
    table.fail(row, table["crew"],
               "a crew has no effect without `mttr`; give one, or empty this cell");
  }
  for (const char* name : {"crew", "stock"}) {
    if (!has(name)) continue;
    keys.push_back(scalar_entry(name, table.name(row, table[name]), table.place(row, table[name])));
  }
}

std::vector<Node::Entry> entries_in(std::string text, const std::string& file,
                                    const TimeUnit& unit) {
  const Table table(std::move(text), file, parts_list_columns(), unit);
  std::vector<Node::Entry> entries;
  for (const ListedPart& part : read_listed_parts(table, unit)) {
    const std::size_t row = entries.size();
    const Place place = table.place(row, table["name"]);
    std::vector<Node::Entry> keys{scalar_entry("count", fmt::to_string(part.count), place),
                                  scalar_entry("need", fmt::to_string(part.need), place)};
    if (part.rate > 0) {
      keys.push_back(law_entry("life", "exponential", "rate", part.rate, place));
      add_upkeep(table, row, keys);
    } else {
      keys.push_back(scalar_entry("survival", "1", place));
    }
    entries.push_back(map_entry(part.name, std::move(keys), place));
  }
  return entries;
}

}  // namespace

std::vector<csv::Wanted> parts_list_columns() {
  return {{"name", Content::text, {"part", "part name", "component"}},
          {"count", Content::number, {"quantity", "qty"}},
          {"rate", Content::rate, {"failure rate", "lambda", "λ"}},
          {"fit", Content::rate},
          {"mttf", Content::time, {"mtbf"}},
          {"need", Content::number},
          {"factor", Content::number, {"correction factor"}},
          {"load_factor", Content::number},
          {"environment_factor", Content::number},
          {"mttr", Content::time},
          {"crew"},
          {"stock"}};
}

std::vector<ListedPart> read_listed_parts(const Table& table, const TimeUnit& unit) {
  const Table::Column& name = table["name"];
  const Table::Column& count = table["count"];
  const Table::Column* need = table.find("need");
  check_limit(table.place(table.rows() - 1, name), table.rows(), max_parts, "parts");
  std::unordered_map<std::string, std::size_t> rows;
  std::vector<ListedPart> parts;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    ListedPart part{table.name(row, name),
                    static_cast<int>(table.integer(row, count, 1, max_units))};
    if (const auto [first, is_new] = rows.emplace(part.name, row); !is_new) {
      table.fail(row, name,
                 fmt::format("`{}` is in row {} already; rename one, or add up their counts",
                             part.name, table.row_number(first->second)));
    }
    part.need = table.has(row, need) ? static_cast<int>(table.integer(row, *need, 1, part.count))
                                     : part.count;
    part.rate = read_rate(table, row, unit);
    parts.push_back(std::move(part));
  }
  return parts;
}

std::vector<ListedEntry> read_parts_from(const Field& field) {
  // The cells are plain numbers by now, and know nothing of the scenario's parameters.
  const auto scope = std::make_shared<const Scope>(Scope{field.scope().time_unit});
  std::vector<ListedEntry> listed;
  for (const Field& item : field.is_list() ? field.items() : std::vector{field}) {
    const Field file = item.is_map() ? item.keys({"file", "factor"})["file"] : item;
    const auto given = item.peek("factor");
    const double factor = given ? given->number(Sign::positive) : 1;
    const auto entries = read_named_file(file, entries_in);
    check_limit(file.place(), listed.size() + entries->size(), max_parts, "parts");
    for (const Node::Entry& entry : *entries) {
      listed.push_back({Field(entry.value, entry.key, entry.key_place, scope), factor});
    }
  }
  return listed;
}

}  // namespace relsim::system
