#include "sim/input/csv/cells.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/input/csv/date.hpp"
#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/csv/unit.hpp"

namespace relsim::csv {
namespace {

Cells::Kind kind_of(const std::string& cell, Language language) {
  using Kind = Cells::Kind;
  const auto numeral = Numeral::of(without_currency(cell));
  if (numeral && numeral->suffix.empty()) return Kind::numbers;
  if (Date::of(cell)) return Kind::dates;
  if (const auto unit = unit_of(cell, language); unit && !unit->name.empty()) {
    if (!numeral || unit->dimension() == Dimension::rate) return Kind::units;
  }
  if (!numeral) return Kind::text;
  const auto unit = unit_of(numeral->suffix, language);
  if (unit && unit->name.empty()) return Kind::numbers;
  // `5 W` is a power and `3 H` an inductance.
  const bool is_capital = numeral->suffix.size() == 1 && numeral->suffix[0] < 'a';
  return unit && unit->dimension() != Dimension::bytes && !is_capital ? Kind::measures : Kind::text;
}

void list_values(const Grid& grid, std::span<const std::size_t> rows, std::size_t column,
                 Cells& cells) {
  constexpr std::size_t few = 12;
  std::size_t filled = 0;
  for (const std::size_t row : rows) {
    std::string cell = grid.cell(row, column);
    cells.has_blanks =
        cells.has_blanks || cell.empty() || cell == "-" || cell == "–" || cell == "—";
    if (cell.empty()) continue;
    ++filled;
    if (cells.values.size() <= few && std::ranges::find(cells.values, cell) == cells.values.end())
      cells.values.push_back(std::move(cell));
  }
  if (cells.values.size() > few) cells.values.clear();
  cells.repeats = !cells.values.empty() && filled > cells.values.size();
}

void observe_order(const Grid& grid, std::span<const std::size_t> rows, std::size_t column,
                   Cells& cells) {
  double before = 0;
  bool is_serial = rows.size() > 2;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto numeral = Numeral::of(grid.cell(rows[i], column));
    if (!numeral || numeral->value != std::floor(numeral->value)) return;
    if (i > 0 && numeral->value <= before) return;
    is_serial = is_serial && (i == 0 || numeral->value == before + 1);
    before = numeral->value;
  }
  cells.rises = true;
  cells.is_serial = is_serial;
}

}  // namespace

Cells Cells::of(const Grid& grid, std::span<const std::size_t> rows, std::size_t column,
                Language language) {
  constexpr std::size_t enough = 200;
  Cells cells;
  list_values(grid, rows, column, cells);
  std::array<std::size_t, 6> counts{};
  std::size_t seen = 0;
  for (std::size_t i = 0; i < rows.size() && seen < enough; ++i) {
    const std::string cell = grid.cell(rows[i], column);
    if (trimmed(cell, "-").empty()) continue;
    ++counts[static_cast<std::size_t>(kind_of(cell, language))];
    ++seen;
  }
  const auto count = [&](Kind each) { return counts[static_cast<std::size_t>(each)]; };
  if (seen == 0) {
    cells.kind = cells.values.empty() ? Kind::empty : Kind::text;
  } else if (2 * count(Kind::dates) >= seen) {
    cells.kind = Kind::dates;
  } else if (2 * (count(Kind::numbers) + count(Kind::measures)) >= seen) {
    cells.kind = count(Kind::measures) > 0 ? Kind::measures : Kind::numbers;
  } else {
    // Single letters are codes as often as units, so all cells must be units if those are.
    const bool has_word = std::ranges::any_of(cells.values, [&](const std::string& value) {
      return value.size() > 2 && kind_of(value, language) == Kind::units;
    });
    const bool are_units =
        count(Kind::units) == seen || (has_word && 2 * count(Kind::units) >= seen);
    cells.kind = are_units ? Kind::units : Kind::text;
  }
  if (cells.kind == Kind::numbers)
    observe_order(grid, rows.first(std::min(rows.size(), enough)), column, cells);
  return cells;
}

}  // namespace relsim::csv
