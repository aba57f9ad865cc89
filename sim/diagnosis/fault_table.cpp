#include "sim/diagnosis/fault_table.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"

namespace relsim::diagnosis {
namespace {

using csv::Table;

/// The words of a cell. A table keeps to one pair, in which either may mean "as it should be".
enum class Wording { digits, yes_no, pass_fail, signs };

struct Outcome {
  bool value;
  Wording wording;
};

std::optional<Outcome> outcome_of(const std::string& cell) {
  static const csv::WordList passes = "p pass passed ok good go норма годен исправ* справн*";
  static const csv::WordList fails =
      "f fail failed nok bad nogo брак отказ відмова неисправ* несправн*";
  if (cell == "+" || cell == "-") return Outcome{cell == "+", Wording::signs};
  const std::string word = csv::folded(cell);
  if (passes.has(word) || fails.has(word)) return Outcome{passes.has(word), Wording::pass_fail};
  const std::optional<bool> truth = csv::truth_of(cell);
  if (!truth) return std::nullopt;
  return Outcome{*truth, csv::Numeral::of(cell) ? Wording::digits : Wording::yes_no};
}

/// Any other column is for the reader of the sheet.
bool is_fault(const Table& table, const Table::Column& column, const Table::Column& sound) {
  static const csv::WordList asides =
      "id no № note notes comment comments remark remarks description cost time duration price "
      "priority weight примечание примітка описание опис стоимость вартість время час";
  if (column.is_chosen) return column.name == "fault";
  if (column.heading.empty() && column.index == 0) return false;
  std::size_t outcomes = 0, alike = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto outcome = outcome_of(table.cell(row, column));
    const auto usual = outcome_of(table.cell(row, sound));
    outcomes += outcome ? 1 : 0;
    alike += outcome && (!usual || usual->wording == outcome->wording) ? 1 : 0;
  }
  const bool is_aside =
      asides.has(column.parsed.key) || (column.parsed.unit && asides.has_all(column.parsed.words));
  const auto is_code = [](const std::string& value) { return value.size() == 1; };
  const bool has_codes = column.cells.kind != csv::Cells::Kind::empty &&
                         !column.cells.values.empty() &&
                         std::ranges::all_of(column.cells.values, is_code);
  const bool has_both = column.cells.values.size() == 2 && alike == table.rows();
  if (is_aside ? !has_both : outcomes == 0 && !has_codes) return false;
  if (!is_aside && alike == outcomes) return true;
  table.fail_at_heading(
      column, fmt::format("it is unclear whether this is a fault, since {}; use {} or {}",
                          is_aside ? "its cells are outcomes"
                                   : fmt::format("its cells are not worded like those of `{}`",
                                                 sound.heading),
                          table.choice(column, "fault"), table.choice(column, "ignore")));
}

FaultTable::Check read_check(const Table& table, std::size_t row, const Table::Column& name,
                             const std::vector<const Table::Column*>& states) {
  FaultTable::Check check{table.name(row, name)};
  for (const Table::Column* state : states) {
    const std::string cell = table.cell(row, *state);
    const std::optional<Outcome> outcome = outcome_of(cell);
    if (!outcome) {
      table.fail(row, *state,
                 fmt::format(
                     "{}; write 0 or 1, or P or F, or use {} if the column is no state",
                     cell.empty() ? "the cell is empty" : "`" + cell + "` is no outcome of a check",
                     table.choice(*state, "ignore")));
    }
    check.outcomes.push_back(outcome->value ? 1 : 0);
    if (outcome->wording != Wording::digits) check.words[outcome->value ? 1 : 0] = cell;
  }
  return check;
}

}  // namespace

FaultTable read_fault_table(csv::Source source) {
  using Content = csv::Wanted::Content;
  Table table(std::move(source), {{"check",
                                   Content::label,
                                   {"checks", "test", "name"},
                                   "check test проверк* перевірк* тест",
                                   "name no id point"},
                                  {"sound",
                                   Content::text,
                                   {"good", "ok", "healthy", "fault-free", "no fault", "no faults",
                                    "normal", "nominal", "s0", "e0", "f0", "норма"},
                                   "sound good healthy исправ* справн* работоспособн* працездатн*",
                                   "state unit состояние стан"},
                                  {"fault", Content::text, {}, {}, {}, false, true}});
  std::vector<const Table::Column*> states{&table["sound"]};
  const bool first_is_free = table.find("check") == nullptr && table.columns().front().name.empty();
  const Table::Column& name = first_is_free ? table.columns().front() : table["check"];

  FaultTable result;
  std::set<std::string> faults;
  for (const Table::Column& column : table.columns()) {
    if (&column == &name || &column == states.front()) continue;
    if (!is_fault(table, column, *states.front())) {
      table.assign(column, "", "");
    } else if (column.heading.empty() || !faults.insert(column.heading).second) {
      table.fail_at_header(fmt::format(
          "the fault in column {} needs a name of its own; give it one", column.index + 1));
    } else {
      states.push_back(&column);
      table.assign(column, "fault", "");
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
  table.assign(name, "check", "");
  result.columns = table.readings();
  return result;
}

std::string FaultTable::Check::reading_in(std::size_t state) const {
  std::string text;
  for (const bool bit : readings[static_cast<std::size_t>(outcomes[state])])
    text += words[bit ? 1 : 0];
  return text;
}

std::vector<std::vector<std::size_t>> fault_sets(const std::vector<std::size_t>& groups,
                                                 std::size_t at_once, std::size_t checks) {
  // The work grows as the checks times the square of the states.
  const std::size_t most = checks <= max_checks / 4 ? 2 * max_faults : max_faults;
  std::vector<std::vector<std::size_t>> sets(1);
  for (std::size_t i = 0; i < sets.size() && sets[i].size() < at_once; ++i) {
    for (std::size_t fault = i == 0 ? 0 : sets[i].back() + 1; fault < groups.size(); ++fault) {
      std::vector<std::size_t> set = sets[i];
      if (std::ranges::any_of(set,
                              [&](std::size_t other) { return groups[other] == groups[fault]; }))
        continue;
      set.push_back(fault);
      sets.push_back(std::move(set));
    }
    if (sets.size() - 1 <= most) continue;
    throw InputError(
        Place::of("--at-once"),
        fmt::format("this passes the limit of {} sets of faults; take fewer at once, or "
                    "list fewer faults",
                    most));
  }
  sets.erase(sets.begin());
  return sets;
}

std::string name_of_set(const std::vector<std::size_t>& set,
                        const std::vector<std::string>& names) {
  std::string name;
  for (const std::size_t fault : set) name += (name.empty() ? "" : " + ") + names[fault];
  return name;
}

FaultTable with_several_faults(FaultTable table, std::size_t at_once) {
  std::vector<std::size_t> groups(table.faults.size());
  std::iota(groups.begin(), groups.end(), 0);
  for (const std::vector<std::size_t>& set : fault_sets(groups, at_once, table.checks.size())) {
    if (set.size() == 1) continue;
    table.faults.push_back(name_of_set(set, table.faults));
    for (FaultTable::Check& check : table.checks) {
      const int sound = check.outcomes[0];
      const bool departs = std::ranges::any_of(
          set, [&](std::size_t fault) { return check.outcomes[fault + 1] != sound; });
      check.outcomes.push_back(departs ? 1 - sound : sound);
    }
  }
  return table;
}

}  // namespace relsim::diagnosis
