#include "sim/input/csv/table.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"

namespace relsim::csv {
namespace {

using Content = Wanted::Content;

Dimension dimension_of(Content content) {
  if (content == Content::time) return Dimension::time;
  return content == Content::rate ? Dimension::rate : Dimension::bare;
}

std::string quoted(const std::string& cell) {
  constexpr std::size_t longest = 60;
  return "`" + shortened(cell, longest) + "`";
}

/// A plain number may be a price, whose currency does not matter.
std::string_view without_currency(std::string_view cell) {
  for (const std::string_view sign : {"$", "€", "£", "¥", "₽", "USD", "EUR"}) {
    if (cell.starts_with(sign)) return trimmed(cell.substr(sign.size()));
    if (cell.ends_with(sign)) return trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  return cell;
}

std::optional<Numeral> numeral_in(const std::string& cell, Content content) {
  return Numeral::of(content == Content::number ? without_currency(cell) : std::string_view(cell));
}

}  // namespace

const Table::Column* Table::find(std::string_view name) const {
  const auto found = std::find_if(columns_.begin(), columns_.end(),
                                  [&](const Column& column) { return column.name == name; });
  return found == columns_.end() ? nullptr : &*found;
}

const Table::Column& Table::operator[](std::string_view name) const {
  if (const Column* column = find(name)) return *column;
  fail_at_header(fmt::format("the header lacks the column `{}`; add it", name));
}

std::vector<std::string> Table::other_headings() const {
  std::vector<std::string> headings;
  for (const Column& column : columns_) {
    if (column.name.empty() && !column.heading.empty()) headings.push_back(column.heading);
  }
  return headings;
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
    if (column.content == Content::text) continue;
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto numeral = numeral_in(cell(row, column), column.content);
      if (!numeral) continue;
      marks_.observe(*numeral);
      // Semicolons come from places that write a thousand as 1.000, and tabs from anywhere.
      const bool is_whole = numeral->value == std::floor(numeral->value);
      const bool has_tabs = grid_.separator() == '\t' && columns_.size() > 1;
      if (grid_.separator() == ';' || (has_tabs && is_whole)) column.may_group_by_points = true;
    }
  }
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
  const std::optional<Unit> unit = has_suffix ? unit_of(numeral->suffix) : column.unit;
  if (!numeral || (has_suffix && !unit)) {
    fail(row, column,
         quoted(written) + " is not a number, with or without a known unit; correct it");
  }
  Quantity quantity{value_of(*numeral, row, column) * (unit ? unit->factor : 1)};
  if (unit && !unit->name.empty()) quantity = *with_unit(quantity.value, unit->name, time_unit_);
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
  throw InputError(
      grid_.place(grid_row, column),
      fmt::format("row {}, column {}: {}", grid_.row_number(grid_row),
                  is_named ? quoted(columns_[column].heading) : std::to_string(column + 1), cause));
}

}  // namespace relsim::csv
