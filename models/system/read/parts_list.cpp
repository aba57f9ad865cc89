#include "models/system/read/parts_list.hpp"

#include <map>
#include <tuple>

#include <fmt/format.h>

#include "models/system/read/parts_table.hpp"
#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/named_table.hpp"

namespace relsim::system {
namespace {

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

void add_upkeep(const csv::Table& table, std::size_t row, std::vector<Node::Entry>& keys) {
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

/// The rows of one name. Those that differ in nothing else are one part, with the sum of counts.
struct Namesakes {
  std::string name;
  std::vector<ListedPart> kinds;
};

std::vector<Namesakes> by_name(const csv::Table& table, const std::vector<ListedPart>& rows) {
  std::vector<Namesakes> groups;
  std::map<std::string, std::size_t> group_of;
  std::map<std::tuple<std::string, double, std::vector<std::string>>, std::size_t> kind_of;
  for (const ListedPart& part : rows) {
    const auto [group, is_new] = group_of.emplace(part.name, groups.size());
    if (is_new) groups.push_back({part.name});
    std::vector<ListedPart>& kinds = groups[group->second].kinds;
    std::vector<std::string> upkeep;
    for (const char* name : {"mttr", "crew", "stock"})
      upkeep.push_back(table.find(name) != nullptr ? table.cell(part.row, table[name]) : "");
    // The spare units of one row do not serve another.
    const std::size_t kind =
        part.need < part.count
            ? kinds.size()
            : kind_of.emplace(std::tuple(part.name, part.rate, upkeep), kinds.size()).first->second;
    if (kind == kinds.size()) {
      kinds.push_back(part);
      continue;
    }
    kinds[kind].need = kinds[kind].count += part.count;
    check_limit(table.place(part.row, table["count"]), static_cast<std::size_t>(kinds[kind].count),
                max_units, "units");
  }
  return groups;
}

Node::Entry part_entry(const csv::Table& table, const ListedPart& part, std::string name) {
  const Place place = table.place(part.row, table["name"]);
  std::vector<Node::Entry> keys{scalar_entry("count", fmt::to_string(part.count), place),
                                scalar_entry("need", fmt::to_string(part.need), place)};
  if (part.rate > 0) {
    keys.push_back(law_entry("life", "exponential", "rate", part.rate, place));
    add_upkeep(table, part.row, keys);
  } else {
    keys.push_back(scalar_entry("survival", "1", place));
  }
  return map_entry(std::move(name), std::move(keys), place);
}

struct PartsList {
  std::vector<Node::Entry> parts, blocks;
  csv::ColumnReadings columns;
};

PartsList parts_list_in(csv::Source source) {
  csv::Table table(std::move(source), parts_list_columns());
  const std::vector<ListedPart> rows = read_listed_parts(table);
  const std::vector<Namesakes> groups = by_name(table, rows);
  PartsList list;
  for (const auto& [name, kinds] : groups) {
    if (kinds.size() == 1) {
      list.parts.push_back(part_entry(table, kinds[0], name));
      continue;
    }
    const Place place = table.place(kinds[0].row, table["name"]);
    Node members{Node::Kind::list, place};
    for (const ListedPart& kind : kinds) {
      list.parts.push_back(
          part_entry(table, kind, fmt::format("{} row {}", name, table.row_number(kind.row))));
      members.items.push_back(scalar_node(list.parts.back().key, place));
    }
    list.blocks.push_back(map_entry(
        name, {{"series", place, std::make_shared<const Node>(std::move(members))}}, place));
  }
  if (groups.size() < rows.size())
    table.assign(table["name"], "name", "adding up rows of one name");
  list.columns = table.readings();
  return list;
}

template <class Visit>
void visit_lists(const Field& field, const Visit& visit) {
  // The cells are plain numbers by now, and know nothing of the scenario's parameters.
  const auto scope = std::make_shared<const Scope>(Scope{field.scope().time_unit});
  for (const Field& item : field.is_list() ? field.items() : std::vector{field}) {
    const Field file =
        item.is_map() ? item.keys({"file", "factor", "columns", "sheet"})["file"] : item;
    visit(item, *read_named_table(file, read_choices(item), parts_list_in), scope);
  }
}

}  // namespace

std::vector<ListedEntry> read_parts_from(const Field& field) {
  std::vector<ListedEntry> listed;
  visit_lists(field, [&](const Field& item, const PartsList& list, const auto& scope) {
    const auto given = item.peek("factor");
    const double factor = given ? given->number(Sign::positive) : 1;
    check_limit(item.peek("file").value_or(item).place(), listed.size() + list.parts.size(),
                max_parts, "parts");
    for (const Node::Entry& entry : list.parts)
      listed.push_back({Field(entry.value, entry.key, entry.key_place, scope), factor});
  });
  return listed;
}

std::vector<Field> read_blocks_from(const Field& field) {
  std::vector<Field> blocks;
  visit_lists(field, [&](const Field& /*item*/, const PartsList& list, const auto& scope) {
    for (const Node::Entry& entry : list.blocks)
      blocks.emplace_back(entry.value, entry.key, entry.key_place, scope);
  });
  return blocks;
}

}  // namespace relsim::system
