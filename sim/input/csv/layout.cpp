#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "sim/input/csv/table.hpp"

namespace relsim::csv {
namespace {

using Content = Wanted::Content;

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// `#N/A` and `#12` are no comments; the fence around a table from a Markdown page is one.
bool is_comment(std::string_view cell) {
  return cell == "#" || cell.starts_with("# ") || cell.starts_with("```");
}

bool is_number(std::string_view cell) {
  const auto numeral = Numeral::of(cell);
  return numeral && (numeral->suffix.empty() || unit_of(numeral->suffix));
}

bool labels_a_summary(std::string_view cell) {
  static const std::set<std::string> labels{"total", "totals",  "subtotal", "grandtotal", "sum",
                                            "mean",  "average", "summe",    "gesamt",     "Итого",
                                            "ИТОГО", "итого",   "Всего",    "всего"};
  return labels.contains(folded(cell));
}

/// Excel's first line `sep=;` names the separator. It is blanked, so that lines keep their numbers.
std::string take_separators(std::string& text) {
  const std::size_t length = std::min(text.find('\n'), text.size());
  const std::size_t start = text.starts_with('"') ? 1 : 0;
  if (length < start + 5 || folded(text.substr(start, 4)) != "sep=") return "\t;,";
  std::string separator = text.substr(start + 4, 1);
  text.erase(0, length);
  return separator;
}

[[noreturn]] void fail_without_header(const Place& place, const std::vector<Wanted>& wanted) {
  std::vector<std::string> names;
  names.reserve(wanted.size());
  for (const Wanted& column : wanted) names.push_back(column.name);
  throw InputError(place, fmt::format("no row near the top names the columns; add a header, from "
                                      "the names {}",
                                      quoted_list(names, "and")));
}

}  // namespace

Table::Table(std::string text, const std::string& file, const std::vector<Wanted>& wanted,
             TimeUnit time_unit, BareList bare_list)
    : text_(std::move(text)), time_unit_(std::move(time_unit)) {
  const Place start{Place::of(file).source, 1, 1};
  const std::string separators = take_separators(text_);
  if (trimmed(text_, ",;\"").empty()) throw InputError(start, "the file is empty; export it again");
  if (const auto header = find_header(text_, separators, start, wanted)) {
    grid_ = Grid(text_, header->separator, start);
    read_header(*header, wanted);
  } else if (bare_list == BareList::accepted) {
    grid_ = Grid(text_, '\t', start);
    read_bare_list(start, wanted);
  } else {
    fail_without_header(start, wanted);
  }
  if (rows_.empty()) fail_at_header("there is no row of data below the header; add some");
  for (const std::size_t row : rows_) check_row(row);
  observe_marks();
}

void Table::read_header(const Header& header, const std::vector<Wanted>& wanted) {
  header_row_ = header.row;
  for (std::size_t index = 0; index < grid_.width(header_row_); ++index) {
    columns_.push_back({index, grid_.cell(header_row_, index)});
  }
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const auto& match = header.matches[i];
    if (!match) continue;
    if (match->twin) {
      fail_at(header_row_, *match->twin,
              fmt::format("two columns give `{}`; remove or rename one", wanted[i].name));
    }
    Column& column = columns_[match->column];
    column.name = wanted[i].name;
    column.content = wanted[i].content;
    set_unit(column, header_row_, match->unit);
  }
  for (const Wanted& missing : wanted) {
    if (find(missing.name) != nullptr) continue;
    for (const Column& column : columns_) {
      if (!column.name.empty() || !is_misspelling(Heading::of(column.heading).name, missing.name))
        continue;
      fail_at(header_row_, column.index,
              fmt::format("did you mean `{}`? Correct the heading, or make it less like that word",
                          missing.name));
    }
  }
  for (std::size_t row = 0; row < grid_.rows(); ++row) {
    if (row < header_row_ && looks_like_data(row)) {
      fail_at(row, 0, "this looks like data, but stands above the header; move it or delete it");
    }
    if (row <= header_row_ || (row == header_row_ + 1 && read_row_of_units(row))) continue;
    if (!is_comment(grid_.cell(row, 0)) || looks_like_data(row)) rows_.push_back(row);
  }
}

void Table::read_bare_list(const Place& file, const std::vector<Wanted>& wanted) {
  static const std::set<std::string> missing_values{"n/a", "na", "nan", "null", "inf", "?", ""};
  is_bare_list_ = true;
  Column& column =
      columns_.emplace_back(Column{0, wanted[0].name, wanted[0].name, wanted[0].content});
  std::optional<std::size_t> heading_row;
  bool has_data = false;
  for (std::size_t row = 0; row < grid_.rows(); ++row) {
    const std::string first = grid_.cell(row, 0);
    const bool is_error_value = first.ends_with('!') || first.ends_with('?') || first == "#N/A";
    if ((first.starts_with('#') && !is_error_value) || is_comment(first)) continue;
    has_data =
        has_data || is_number(first) || is_error_value || missing_values.contains(folded(first));
    rows_.push_back(row);
    if (has_data || has_digit(first)) continue;
    heading_row = row;
    rows_.clear();
  }
  const auto ends_in_a_flag = [&](std::size_t row) {
    const std::string value = grid_.cell(row, 0);
    return value.ends_with(",0") || value.ends_with(",1");
  };
  const Heading heading = Heading::of(heading_row ? grid_.cell(*heading_row, 0) : "");
  if (heading.name.find_first_of(",;") != std::string::npos ||
      (!heading_row && std::all_of(rows_.begin(), rows_.end(), ends_in_a_flag))) {
    fail_without_header(file, wanted);
  }
  if (!heading_row) return;
  header_row_ = *heading_row;
  const std::string last_word = heading.name.substr(heading.name.find_last_of(" _") + 1);
  set_unit(column, header_row_,
           heading.unit.empty() && unit_of(last_word) ? last_word : heading.unit);
}

void Table::set_unit(Column& column, std::size_t row, const std::string& written) const {
  if (written.empty() || column.content == Content::text) return;
  column.unit = unit_of(written);
  // A count in `pcs` or a price in `EUR` needs no converting.
  if (column.unit || column.content == Content::number) return;
  fail_at(
      row, column.index,
      fmt::format("unknown unit `{}`; use one such as {}, or none to take the numbers as they are",
                  written, column.content == Content::time ? "`h` or `days`" : "`1/h` or `FIT`"));
}

bool Table::read_row_of_units(std::size_t row) {
  const auto is_dash = [&](const Column& column) {
    return trimmed(grid_.cell(row, column.index), "-()[]$").empty();
  };
  if (grid_.width(row) <= columns_.size() && std::ranges::all_of(columns_, is_dash)) return true;
  bool has_unit = false;
  for (const Column& column : columns_) {
    const std::string written = grid_.cell(row, column.index);
    if (column.name.empty() || trimmed(written, "-()[]").empty()) continue;
    const bool is_unit = unit_of(written).has_value();
    if (!is_unit && (column.content == Content::text || has_digit(written))) return false;
    has_unit = has_unit || (is_unit && column.content != Content::text);
  }
  if (!has_unit) return false;
  for (Column& column : columns_) {
    set_unit(column, row, std::string(trimmed(grid_.cell(row, column.index), "-")));
  }
  return true;
}

bool Table::looks_like_data(std::size_t row) const {
  if (grid_.cell(row, 0).ends_with(':')) return false;
  bool has_number = false;
  for (const Column& column : columns_) {
    if (column.name.empty()) continue;
    if (column.index >= grid_.width(row)) return false;
    const std::string written = grid_.cell(row, column.index);
    const bool numeric = is_number(written);
    if (column.content != Content::text && !numeric && !written.empty()) return false;
    has_number = has_number || numeric;
  }
  return has_number;
}

void Table::check_row(std::size_t row) const {
  const bool has_numbers = std::any_of(columns_.begin(), columns_.end(), [](const Column& column) {
    return column.content != Content::text;
  });
  bool is_first = true;
  for (std::size_t index = 0; index < grid_.width(row); ++index) {
    const bool is_beyond = index >= columns_.size();
    if (!is_first && !is_beyond && !columns_[index].heading.empty()) continue;
    const std::string written = grid_.cell(row, index);
    if (written.empty()) continue;
    if (is_first && has_numbers && labels_a_summary(written)) {
      fail_at(row, index,
              fmt::format("`{}` seems to sum up the other rows; delete this row", written));
    }
    const bool spills = !is_first && !is_beyond && columns_[index].heading.empty() &&
                        grid_.separator() == ',' && is_number(written);
    if ((is_beyond && !is_comment(written)) || spills) {
      fail_at(row, index,
              fmt::format("`{}` stands under no heading; add one, or put quotes around a cell that "
                          "holds the separator, such as \"12,5\"",
                          written));
    }
    is_first = false;
  }
}

}  // namespace relsim::csv
