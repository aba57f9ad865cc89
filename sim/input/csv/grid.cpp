#include "sim/input/csv/grid.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

constexpr std::size_t max_cells = 30'000'000;
constexpr std::size_t max_columns = 16'384;

[[noreturn]] void fail_too_many_cells(const Place& file) {
  throw InputError({file.source, 1, 1},
                   fmt::format("the table passes the limit of {} cells; split it", max_cells));
}

std::size_t filled_cells(std::string_view text, char separator) {
  std::size_t cells = 0;
  for (bool was_end = true; const char letter : text) {
    const bool is_end = letter == separator || letter == '\n';
    cells += was_end && !is_end ? 1 : 0;
    was_end = is_end;
  }
  return cells;
}

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t at = text.find('"', opening + 1);
  while (at != nowhere && text.substr(at, 2) == "\"\"") at = text.find('"', at + 2);
  return at;
}

}  // namespace

Grid::Grid(std::string_view text, char separator, Place file, std::size_t max_rows)
    : text_(text), separator_(separator), file_(std::move(file)) {
  // Counting first saves the memory that the cells would take.
  if (max_rows > max_cells && filled_cells(text_, separator_) > max_cells)
    fail_too_many_cells(file_);
  Row row{.line = 1, .number = 1};
  for (std::size_t at = 0; at < text_.size() && rows_.size() < max_rows; ++row.number) {
    row.begin = static_cast<std::uint32_t>(at);
    row.first_cell = static_cast<std::uint32_t>(cells_.size());
    do {
      at = read_cell(at, row) + 1;
    } while (at <= text_.size() && text_[at - 1] != '\n');
    row.width = static_cast<std::uint32_t>(cells_.size()) - row.first_cell;
    const std::string_view whole = text_.substr(row.begin, at - row.begin);
    if (trimmed(whole, ",;\"").empty()) {
      cells_.resize(row.first_cell);
    } else {
      rows_.push_back(row);
    }
    row.line += static_cast<int>(std::count(whole.begin(), whole.end(), '\n'));
  }
}

std::size_t Grid::read_cell(std::size_t at, const Row& row) {
  const auto fail = [&](const std::string& cause) {
    throw InputError({file_.source, row.line, static_cast<int>(at - row.begin) + 1},
                     fmt::format("row {}, column {}: {}", row.number,
                                 cells_.size() - row.first_cell + 1, cause));
  };
  const auto end_from = [&](std::size_t end) {
    while (end < text_.size() && text_[end] != separator_ && text_[end] != '\n') ++end;
    return end;
  };
  const auto add = [&](std::size_t begin, std::size_t end, bool quoted) {
    cells_.push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end), quoted});
  };
  if (cells_.size() - row.first_cell == max_columns) {
    fail(fmt::format("this passes the limit of {} columns; check the line ends", max_columns));
  }
  if (cells_.size() == max_cells) fail_too_many_cells(file_);

  const std::size_t start = text_.find_first_not_of(' ', at);
  if (start != nowhere && text_[start] == '"') {
    const std::size_t close = closing_quote(text_, start);
    const std::size_t end = close == nowhere ? nowhere : end_from(close);
    if (close != nowhere && trimmed(text_.substr(close + 1, end - close - 1)).empty()) {
      add(start + 1, close, true);
      return end;
    }
    // Quotes that close on their own line are part of the text; others would swallow rows.
    if (close == nowhere || close > text_.find('\n', start)) {
      fail("the quote that opens this cell is never closed; close it or remove it");
    }
  }
  add(at, end_from(at), false);
  return cells_.back().end;
}

std::string Grid::cell(std::size_t row, std::size_t column) const {
  if (column >= width(row)) return "";
  const Cell& cell = cells_[rows_[row].first_cell + column];
  const std::string_view written = trimmed(text_.substr(cell.begin, cell.end - cell.begin));
  if (!cell.quoted) return std::string(written);
  std::string content;
  for (std::size_t i = 0; i < written.size(); i += written[i] == '"' ? 2 : 1) content += written[i];
  return content;
}

Place Grid::place(std::size_t row, std::size_t column) const {
  const Row& whole = rows_[row];
  const Cell& cell = cells_[whole.first_cell + std::min(column, width(row) - 1)];
  const std::uint32_t at = column < width(row) ? cell.begin : cell.end;
  return {file_.source, whole.line, static_cast<int>(at - whole.begin) + 1};
}

}  // namespace relsim::csv
