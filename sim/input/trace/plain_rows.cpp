#include "sim/input/trace/plain_rows.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace relsim {
namespace {

/// Returns the cell that starts the line, and moves on to the separator after it.
std::optional<std::string_view> take_cell(std::string_view& line, char separator) {
  if (!line.starts_with('"')) {
    const std::string_view cell = line.substr(0, line.find(separator));
    line.remove_prefix(cell.size());
    const std::size_t start = cell.find_first_not_of(' ');
    if (start != std::string_view::npos && cell[start] == '"') return std::nullopt;
    return cell;
  }
  std::size_t close = line.find('"', 1);
  while (close != std::string_view::npos && line.substr(close).starts_with("\"\"")) {
    close = line.find('"', close + 2);
  }
  if (close == std::string_view::npos) return std::nullopt;
  const std::string_view cell = line.substr(1, close - 1);
  line.remove_prefix(close + 1);
  return line.empty() || line.front() == separator ? std::optional(cell) : std::nullopt;
}

}  // namespace

std::optional<double> PlainRows::Format::number_in(std::string_view cell) const {
  while (cell.starts_with(' ')) cell.remove_prefix(1);
  while (cell.ends_with(' ')) cell.remove_suffix(1);
  std::array<char, 40> digits{};
  if (cell.empty() || cell.size() > digits.size() || cell[0] < '0' || cell[0] > '9') {
    return std::nullopt;
  }
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const bool is_mark = cell[at] == '.' || cell[at] == ',';
    if (is_mark && cell[at] != decimal_mark) return std::nullopt;
    digits[at] = is_mark ? '.' : cell[at];
  }
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + cell.size(), value);
  value = value * factor / divisor;
  const bool is_whole_cell = error == std::errc() && end == digits.data() + cell.size();
  return is_whole_cell && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<PlainRows> PlainRows::like(const csv::Table& head,
                                         const std::vector<const csv::Table::Column*>& columns) {
  PlainRows plain;
  plain.separator_ = head.separator();
  for (const csv::Table::Column& column : head.columns()) {
    plain.is_in_use_.push_back(!column.heading.empty() ||
                               column.cells.kind != csv::Cells::Kind::empty);
  }
  for (const csv::Table::Column* column : columns) {
    if (column->cells.kind != csv::Cells::Kind::numbers || column->unit_column) return std::nullopt;
    Format& format = plain.formats_.emplace_back(Format{column->index});
    const double scale = column->unit.value_or(csv::Unit()).times(1, head.time_unit()).value;
    const double inverse = std::round(1 / scale);
    const bool divides = scale < 1 && std::abs(inverse * scale - 1) < 1e-15;
    (divides ? format.divisor : format.factor) = divides ? inverse : scale;
    for (std::size_t row = 0; row < head.rows(); ++row) {
      const std::string cell = head.cell(row, *column);
      const std::size_t mark = cell.find_first_of(".,");
      if (format.decimal_mark == 0 && mark != std::string::npos) format.decimal_mark = cell[mark];
      const double known = head.number(row, *column);
      const std::optional<double> own = format.number_in(cell);
      if (!own || std::abs(*own - known) > 1e-15 * known) return std::nullopt;
    }
  }
  return plain;
}

bool PlainRows::read_line(std::string_view line,
                          const std::vector<std::vector<double>*>& numbers) const {
  std::size_t found = 0;
  for (std::size_t index = 0;; ++index) {
    const std::optional<std::string_view> cell = take_cell(line, separator_);
    if (!cell || (!cell->empty() && (index >= is_in_use_.size() || !is_in_use_[index]))) {
      return false;
    }
    for (std::size_t column = 0; column < formats_.size(); ++column) {
      if (formats_[column].index != index) continue;
      const std::optional<double> number = formats_[column].number_in(*cell);
      if (!number) return false;
      numbers[column]->push_back(*number);
      ++found;
    }
    if (line.empty()) return found == formats_.size();
    line.remove_prefix(1);
  }
}

bool PlainRows::read(std::string_view lines,
                     const std::vector<std::vector<double>*>& numbers) const {
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    if (!line.empty() && !read_line(line, numbers)) return false;
  }
  return true;
}

}  // namespace relsim
