#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"

namespace relsim::csv {
namespace {

bool is_measured(const Table::Column& column) {
  return dimension_of(column.content) != Dimension::bare;
}

/// The cells decide between the meanings of a heading: `Failed` may head states or dates, and
/// `Unit` serial numbers or units. A bad cell under the role's own name is reported later.
bool cells_suit(const Cells& cells, const Wanted& role, int rank) {
  using Content = Wanted::Content;
  switch (role.content) {
    case Content::text:
    case Content::label:
      return rank == 0 || cells.kind != Cells::Kind::empty;
    case Content::state:
      return cells.kind != Cells::Kind::dates && (rank == 0 || cells.kind != Cells::Kind::empty);
    case Content::date:
      return cells.kind == Cells::Kind::dates || cells.kind == Cells::Kind::empty;
    case Content::unit:
      return cells.kind == Cells::Kind::units;
    default:
      return rank <= 1 || cells.is_numeric();
  }
}

}  // namespace

void Table::set_role(Column& column, const Wanted& role) {
  column.name = role.name;
  column.content = role.content;
  const bool is_number = role.content == Wanted::Content::number;
  if (!is_number && !is_measured(column)) return;
  column.unit = column.parsed.unit;
  const std::string& remark = column.parsed.remark;
  if (remark.empty()) return;
  if (is_number) {
    // A count in `pcs` or a price in `EUR` needs no converting, but one `per 100` does.
    static const WordList multiples = "spare* stock dozen* pair* pack* box* total зип запас*";
    if (remark.find_first_of("0123456789") == nowhere && !multiples.has_any(words_of(remark)))
      return;
    fail_at_heading(column,
                    fmt::format("`{}` is not understood; take the numbers as they are with "
                                "{}, or use {}",
                                remark, choice(column, role.name), choice(column, "ignore")));
  }
  const std::string example = role.content == Wanted::Content::time
                                  ? "days"
                                  : (role.content == Wanted::Content::rate ? "1/h" : "bytes");
  fail_at_heading(
      column, fmt::format("unknown unit `{}`; name the unit with {}, or take the numbers "
                          "as they are with {}",
                          column.parsed.remark, choice(column, role.name + " (" + example + ")"),
                          choice(column, role.name)));
}

void Table::apply_choices(const std::vector<Wanted>& wanted) {
  std::vector<std::string> headings;
  headings.reserve(columns_.size());
  for (const Column& column : columns_) headings.push_back(column.heading);
  for (const Choices::Column& choice : source_.choices.columns) {
    const Heading given = Heading::of(choice.role, language_);
    const auto role = std::ranges::find_if(
        wanted, [&](const Wanted& each) { return each.rank(given).value_or(2) <= 1; });
    if (role == wanted.end() && choice.role != "ignore") {
      std::vector<std::string> roles = roles_;
      roles.emplace_back("ignore");
      throw InputError(choice.place, fmt::format("no column of this table can be `{}`; {}",
                                                 choice.role, suggest(choice.role, roles)));
    }
    bool is_found = false;
    for (Column& column : columns_) {
      if (choice_for(source_.choices, column.heading, column.index) != &choice) continue;
      is_found = column.is_chosen = true;
      if (role == wanted.end()) continue;
      if (!role->repeats && find(role->name) != nullptr)
        throw InputError(choice.place, fmt::format("two columns are `{}`; keep one", role->name));
      column.parsed.key = given.key;
      column.parsed.words = given.words;
      if (given.unit) column.parsed.unit = given.unit;
      const bool keeps_remark =
          role->content == Wanted::Content::state || role->content == Wanted::Content::date;
      if (!given.remark.empty() || !keeps_remark) column.parsed.remark = given.remark;
      set_role(column, *role);
    }
    if (is_found) continue;
    throw InputError(choice.place,
                     fmt::format("{} has no column `{}`, or it is named twice; {}", source_.file,
                                 choice.heading, suggest(choice.heading, headings)));
  }
}

void Table::assign_roles(const std::vector<Wanted>& wanted) {
  apply_choices(wanted);
  std::vector<std::tuple<int, std::size_t, std::size_t>> matches;
  for (const Column& column : columns_) {
    for (std::size_t role = 0; role < wanted.size() && !column.is_chosen; ++role) {
      const std::optional<int> rank = wanted[role].rank(column.parsed);
      if (rank && cells_suit(column.cells, wanted[role], *rank))
        matches.emplace_back(*rank, role, column.index);
    }
  }
  std::ranges::sort(matches);
  std::map<std::size_t, int> best_ranks;
  for (const auto& [rank, index_of_role, index] : matches) {
    Column& column = columns_[index];
    const Wanted& role = wanted[index_of_role];
    if (!column.name.empty()) continue;
    const Column* taken = role.repeats ? nullptr : find(role.name);
    if (taken == nullptr) {
      set_role(column, role);
      best_ranks[index_of_role] = rank;
    } else if (role.content == Wanted::Content::label && rank > 0) {
      column.is_cleared = column.cells.kind == Cells::Kind::text || column.cells.is_serial;
    } else if (!taken->is_chosen && best_ranks[index_of_role] == rank &&
               (role.content != Wanted::Content::state || rank == 0)) {
      fail_at_heading(column, fmt::format("two columns give `{}`, this and `{}`; pass one over, as "
                                          "with {}",
                                          role.name, taken->heading, choice(column, "ignore")));
    }
  }
  for (const Wanted& missing : wanted) {
    if (find(missing.name) != nullptr) continue;
    for (const Column& column : columns_) {
      if (!column.name.empty() || column.is_chosen || is_harmless(column.parsed)) continue;
      if (missing.rank(column.parsed) || !is_misspelling(column.parsed.key, missing.name)) continue;
      fail_at_heading(column, fmt::format("did you mean `{}`? Correct the heading, or use {}",
                                          missing.name, choice(column, "ignore")));
    }
  }
  link_unit_columns();
}

void Table::link_unit_columns() {
  std::vector<const Column*> units;
  for (const Column& column : columns_) {
    if (column.content == Wanted::Content::unit) units.push_back(&column);
  }
  for (const Column* unit : units) {
    // It belongs to the numbers on its left, or failing those to the first on its right.
    Column* owner = nullptr;
    for (Column& column : columns_) {
      if (!is_measured(column) || column.unit_column) continue;
      if (owner == nullptr || column.index < unit->index) owner = &column;
    }
    if (owner == nullptr) fail_at_heading(*unit, "no column of numbers goes with these units");
    owner->unit_column = unit->index;
    columns_[unit->index].how = fmt::format("of `{}`", owner->heading);
  }
  for (const Column& column : columns_) {
    if (units.empty() || !is_measured(column) || column.unit || column.unit_column) continue;
    if (column.cells.kind != Cells::Kind::numbers || column.is_chosen) continue;
    fail_at_heading(column, fmt::format("it is unclear whether `{}` gives the unit of this column "
                                        "too; name its unit, as with {}",
                                        units[0]->heading, choice(column, column.name + " (h)")));
  }
}

void Table::require_units_in_all(const std::vector<std::string>& names) const {
  const Column* named = nullptr;
  const Column* bare = nullptr;
  for (const std::string& name : names) {
    const Column* column = find(name);
    if (column == nullptr || column->cells.kind != Cells::Kind::numbers) continue;
    if (!column->unit && !column->unit_column && !column->is_chosen) bare = column;
    if (column->unit && !column->unit->equals({time_unit().name})) named = column;
  }
  if (named == nullptr || bare == nullptr) return;
  fail_at_heading(
      *bare, fmt::format("`{}` names a unit and this column does not; name one, as "
                         "with {}",
                         named->heading,
                         choice(*bare, fmt::format("{} ({})", bare->name, named->unit->text()))));
}

void Table::assign(const Column& column, std::string name, std::string how) {
  Column& changed = columns_[column.index];
  changed.is_cleared = name.empty();
  changed.name = std::move(name);
  changed.how = std::move(how);
}

ColumnReadings Table::readings() const {
  ColumnReadings readings;
  for (const Column& column : columns_) {
    if (column.heading.empty() && column.cells.kind == Cells::Kind::empty) continue;
    std::string how = column.is_chosen && column.name.empty() ? "as asked" : "";
    if (!column.name.empty() && column.unit_column) {
      how = fmt::format("in the units of `{}`", columns_[*column.unit_column].heading);
    } else if (!column.name.empty() && (column.unit || is_measured(column))) {
      const Unit usual{column.content == Wanted::Content::bytes
                           ? "B"
                           : (column.content == Wanted::Content::rate ? "/" : "") +
                                 time_unit().name};
      how = "in " + column.unit.value_or(usual).text();
      if (column.cells.kind == Cells::Kind::measures) how += " unless a cell names a unit";
    }
    if (!column.how.empty()) how += (how.empty() ? "" : ", ") + column.how;
    readings.push_back(
        {column.heading.empty() ? fmt::format("column {}", column.index + 1) : column.heading,
         column.name, std::move(how)});
  }
  return readings;
}

std::string Table::choice(const Column& column, const std::string& role) const {
  const auto namesakes = std::ranges::count(columns_, column.heading, &Column::heading);
  const bool by_number = column.heading.empty() || namesakes > 1;
  return source_.choices.spelt(by_number ? std::to_string(column.index + 1) : column.heading, role);
}

void Table::fail_for_lack_of(const std::string& lack, const std::string& role) const {
  std::vector<std::string> unused;
  const Column* example = nullptr;
  for (const Column& column : columns_) {
    if (!column.name.empty() || column.heading.empty()) continue;
    unused.push_back(column.heading);
    if (example == nullptr || (is_harmless(example->parsed) && !is_harmless(column.parsed)))
      example = &column;
  }
  if (example == nullptr) fail_at_header(lack + "; add it");
  fail_at_header(fmt::format("{}; add it, or if {} is meant, say so as with {}", lack,
                             quoted_list(unused), choice(*example, role)));
}

}  // namespace relsim::csv
