#include "sim/input/csv/table.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"
#include "sim/input/csv/date.hpp"

namespace relsim::csv {
namespace {

std::string quoted(const std::string& cell) {
  constexpr std::size_t longest = 60;
  return "`" + shortened(cell, longest) + "`";
}

/// A plain number may be a price, whose currency does not matter.
std::optional<Numeral> numeral_in(const std::string& cell, Wanted::Content content) {
  return Numeral::of(content == Wanted::Content::number ? without_currency(cell)
                                                        : std::string_view(cell));
}

}  // namespace

const Table::Column* Table::find(std::string_view name) const {
  const auto found = std::find_if(columns_.begin(), columns_.end(),
                                  [&](const Column& column) { return column.name == name; });
  return found == columns_.end() ? nullptr : &*found;
}

const Table::Column& Table::operator[](std::string_view name) const {
  if (const Column* column = find(name)) return *column;
  fail_for_lack_of(fmt::format("the header lacks the column `{}`", name), std::string(name));
}

std::string Table::cell(std::size_t row, const Column& column) const {
  std::string written = grid_.cell(rows_[row], column.index);
  if (!is_bare_list_ || written.starts_with('#')) return written;
  return std::string(trimmed(written.substr(0, written.find('#'))));
}

std::string Table::name(std::size_t row, const Column& column) const {
  constexpr std::string_view no_break_space = "\u00A0";
  const std::string written = cell(row, column);
  if (written.empty()) fail(row, column, "the cell is empty; fill it in");
  std::string name;
  for (std::string_view rest = written; !rest.empty();) {
    const bool is_wide = rest.starts_with(no_break_space);
    const bool is_space = is_wide || rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n';
    if (!is_space || !name.ends_with(' ')) name += is_space ? ' ' : rest[0];
    rest.remove_prefix(is_wide ? no_break_space.size() : 1);
  }
  return name;
}

void Table::observe_marks() {
  for (Column& column : columns_) {
    if (!column.cells.is_numeric() && !holds_numbers(column.content)) continue;
    const bool holds_prices = is_price(column.parsed);
    for (std::size_t row = 0; row < rows(); ++row) {
      const std::string written = cell(row, column);
      const std::string_view bare = without_currency(written);
      const auto numeral = Numeral::of(bare);
      if (!numeral) continue;
      if (holds_prices || bare.size() < written.size()) marks_.observe_price(*numeral);
      if (!holds_numbers(column.content)) continue;
      marks_.observe(*numeral);
      // Semicolons come from places that write a thousand as 1.000, and tabs from anywhere.
      const bool is_whole = numeral->value == std::floor(numeral->value);
      const bool has_tabs = grid_.separator() == '\t' && columns_.size() > 1;
      if (grid_.separator() == ';' || (has_tabs && is_whole)) column.may_group_by_points = true;
    }
  }
}

void Table::observe_dates() {
  bool day_first = true;
  bool month_first = true;
  for (const Column& column : columns_) {
    if (column.content != Wanted::Content::date) continue;
    // A heading such as "Installed (dd/mm/yyyy)" gives the order.
    const std::string order = lower_case(column.parsed.remark);
    if (order.find('/') != nowhere) {
      day_first = day_first && !order.starts_with('m');
      month_first = month_first && !order.starts_with('d');
    }
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto date = Date::of(cell(row, column));
      day_first = day_first && (!date || date->day_first);
      month_first = month_first && (!date || date->month_first);
    }
  }
  if (day_first == month_first) return;
  has_day_first_ = day_first;
  for (Column& column : columns_) {
    if (column.content == Wanted::Content::date)
      column.how = day_first ? "day first" : "month first";
  }
}

double Table::date(std::size_t row, const Column& column) const {
  const std::string written = cell(row, column);
  if (written.empty()) fail(row, column, "the cell is empty; fill it in, or delete the row");
  const auto date = Date::of(written);
  if (!date) fail(row, column, quoted(written) + " is not a date; write it as 2024-06-30");
  if (has_day_first_) return *has_day_first_ ? *date->day_first : *date->month_first;
  if (date->day_first == date->month_first) return *date->day_first;
  fail(row, column,
       fmt::format("the dates do not show whether {} starts with the day or the month; write them "
                   "as 2024-06-30, or use {} or {}",
                   quoted(written), choice(column, column.name + " (d/m/y)"),
                   choice(column, column.name + " (m/d/y)")));
}

std::optional<Unit> Table::unit_in(std::size_t row, const Column& column) const {
  if (!column.unit_column) return column.unit;
  const Column& units = columns_[*column.unit_column];
  const std::string written = cell(row, units);
  std::optional<Unit> unit = unit_of(written, language_);
  if (!unit) {
    fail(row, units,
         (written.empty() ? "the cell is empty" : "unknown unit " + quoted(written)) +
             "; write one such as `h`, `days` or `FIT`");
  }
  if (column.unit && !column.unit->equals(*unit))
    fail(row, units, fmt::format("the heading `{}` names another unit; keep one", column.heading));
  return unit;
}

double Table::value_of(const Numeral& numeral, std::size_t row, const Column& column) const {
  if (!numeral.doubtful) return numeral.value;
  if (const auto value = marks_.settle(numeral)) return *value;
  const bool is_plain_point =
      numeral.decimal_mark == '.' && marks_.show_nothing() && !column.may_group_by_points;
  if (is_plain_point) return numeral.value;
  fail(
      row, column,
      fmt::format("{} is ambiguous, since the {} may mark decimals or thousands; write `{:.0f}` or "
                  "`{:.4f}`",
                  quoted(cell(row, column)), numeral.decimal_mark == ',' ? "comma" : "point",
                  1000 * numeral.value, numeral.value));
}

double Table::number(std::size_t row, const Column& column, Sign sign) const {
  const std::string written = cell(row, column);
  if (written.empty()) fail(row, column, "the cell is empty; fill it in, or delete the row");
  const auto numeral = numeral_in(written, column.content);
  const bool has_suffix = numeral && !numeral->suffix.empty();
  const std::optional<Unit> unit =
      has_suffix ? unit_of(numeral->suffix, language_) : unit_in(row, column);
  if (!numeral || (has_suffix && !unit)) {
    fail(row, column,
         quoted(written) + " is not a number, with or without a known unit; correct it");
  }
  const Quantity quantity =
      unit.value_or(Unit()).times(value_of(*numeral, row, column), time_unit());
  const Dimension dimension = dimension_of(column.content);
  if (unit && quantity.dimension != dimension) {
    fail(row, column,
         fmt::format("this must be {}, but its unit makes it {}; correct the unit",
                     describe(dimension), describe(quantity.dimension)));
  }
  if (!std::isfinite(quantity.value))
    fail(row, column, quoted(written) + " is too large; correct it");
  if (quantity.value < 0 || (quantity.value == 0 && sign == Sign::positive)) {
    fail(row, column,
         fmt::format("this must be {}, but is {}", sign == Sign::positive ? "above 0" : "0 or more",
                     quoted(written)));
  }
  return quantity.value;
}

std::int64_t Table::integer(std::size_t row, const Column& column, std::int64_t least,
                            std::int64_t most) const {
  const double value = number(row, column);
  if (value != std::floor(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most)) {
    fail(row, column,
         fmt::format("this must be a whole number from {} to {}, but is {}", least, most,
                     quoted(cell(row, column))));
  }
  return static_cast<std::int64_t>(value);
}

void Table::fail_at_header(const std::string& cause) const {
  throw InputError(grid_.place(header_row_, 0),
                   fmt::format("row {}: {}", grid_.row_number(header_row_), cause));
}

void Table::fail_at(std::size_t grid_row, std::size_t column, const std::string& cause) const {
  const bool is_named = column < columns_.size() && !columns_[column].heading.empty();
  if (column == nowhere) {
    throw InputError(grid_.place(grid_row, 0),
                     fmt::format("row {}: {}", grid_.row_number(grid_row), cause));
  }
  throw InputError(grid_.place(grid_row, column),
                   fmt::format("row {}, column {}: {}", grid_.row_number(grid_row),
                               is_named ? "`" + shortened(columns_[column].heading, 200) + "`"
                                        : std::to_string(column + 1),
                               cause));
}

}  // namespace relsim::csv
