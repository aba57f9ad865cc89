#include "sim/diagnosis/fault_table.hpp"

#include <map>
#include <set>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"

namespace relsim::diagnosis {
namespace {

using csv::Table;

std::optional<bool> outcome_of(const std::string& cell) {
  static const std::map<std::string, bool> words{
      {"pass", true}, {"fail", false}, {"ok", true}, {"+", true}, {"-", false}};
  const auto word = words.find(cell.size() > 1 ? csv::folded(cell) : cell);
  return word == words.end() ? csv::truth_of(cell) : word->second;
}

/// Any other column is for the reader of the sheet.
bool is_fault(const Table& table, const Table::Column& column) {
  static const std::set<std::string> asides{"id",      "no",          "№",        "note",
                                            "notes",   "comment",     "comments", "remark",
                                            "remarks", "description", "cost",     "time"};
  if (!column.name.empty() || asides.contains(csv::folded(column.heading))) return false;
  if (column.heading.empty() && column.index == 0) return false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (outcome_of(table.cell(row, column))) return true;
  }
  return false;
}

FaultTable::Check read_check(const Table& table, std::size_t row, const Table::Column& name,
                             const std::vector<const Table::Column*>& states) {
  FaultTable::Check check{table.name(row, name)};
  for (const Table::Column* state : states) {
    const std::string cell = table.cell(row, *state);
    const std::optional<bool> outcome = outcome_of(cell);
    if (!outcome) {
      table.fail(row, *state,
                 fmt::format("{}; write 0 or 1, or remove the column if it is no state",
                             cell.empty() ? "the cell is empty"
                                          : "`" + cell + "` is no outcome of a check"));
    }
    check.outcomes.push_back(*outcome ? 1 : 0);
  }
  return check;
}

}  // namespace

FaultTable read_fault_table(std::string text, const std::string& file) {
  using Content = csv::Wanted::Content;
  const Table table(std::move(text), file,
                    {{"check", Content::text, {"checks", "test", "name"}},
                     {"sound",
                      Content::text,
                      {"good", "ok", "healthy", "fault-free", "no fault", "s0", "e0", "f0"}}});
  std::vector<const Table::Column*> states{&table["sound"]};
  const bool first_is_free = table.find("check") == nullptr && table.columns().front().name.empty();
  const Table::Column& name = first_is_free ? table.columns().front() : table["check"];

  FaultTable result;
  std::set<std::string> faults;
  for (const Table::Column& column : table.columns()) {
    if (&column == &name || &column == states.front()) continue;
    if (!is_fault(table, column)) {
      if (!column.heading.empty()) result.unused_columns.push_back(column.heading);
    } else if (column.heading.empty() || !faults.insert(column.heading).second) {
      table.fail_at_header(fmt::format(
          "the fault in column {} needs a name of its own; give it one", column.index + 1));
    } else {
      states.push_back(&column);
      result.faults.push_back(column.heading);
    }
  }
  if (faults.empty()) table.fail_at_header("there is no fault; add a column of 0 and 1 for each");
  if (faults.size() > max_faults || table.rows() > max_checks) {
    table.fail_at_header(fmt::format(
        "the table passes the limit of {} faults and {} checks; split it", max_faults, max_checks));
  }
  std::set<std::string> checks;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const FaultTable::Check& check =
        result.checks.emplace_back(read_check(table, row, name, states));
    if (!checks.insert(check.name).second) {
      table.fail(row, name,
                 fmt::format("there is a check named `{}` already; rename one", check.name));
    }
  }
  return result;
}

}  // namespace relsim::diagnosis
