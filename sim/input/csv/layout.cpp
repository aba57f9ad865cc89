#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"
#include "sim/input/csv/table.hpp"

namespace relsim::csv {
namespace {

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// `#N/A` and `#12` are no comments; the fence around a table from a Markdown page is one.
bool is_comment(std::string_view cell) {
  return cell == "#" || cell.starts_with("# ") || cell.starts_with("```");
}

bool is_number(std::string_view cell, Language language) {
  const auto numeral = Numeral::of(cell);
  return numeral && (numeral->suffix.empty() || unit_of(numeral->suffix, language));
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

[[noreturn]] void fail_without_header(const Place& place, const std::string& first_row,
                                      const std::vector<std::string>& roles,
                                      const Choices& choices) {
  constexpr std::size_t longest = 200;
  throw InputError(place, fmt::format("no row near the top names a known column, and the first is "
                                      "`{}`; add a header, from the names {}, or say what a "
                                      "heading means with {}",
                                      shortened(first_row, longest), quoted_list(roles, "and"),
                                      choices.spelt("HEADING", roles.front())));
}

/// The unit that a title names for the table, as in "All times in days" or "Lives (weeks)".
std::optional<Unit> unit_in_title(const std::string& title, Language language) {
  static const WordList leads = "in unit units are в у";
  const Words words = words_of(title);
  for (std::size_t i = 1; i < words.size(); ++i) {
    const bool is_led = leads.has(words[i - 1]) || words[i - 1] == "of" ||
                        lower_case(title).find("(" + words[i] + ")") != nowhere;
    auto unit = is_led ? unit_of(words[i], language) : std::nullopt;
    if (!unit || unit->name.empty() || words[i].size() == 1) continue;
    if (words[i - 1] != "of") return unit;
    if (i > 1 && unit_of(words[i - 2])) return unit_of(words[i - 2] + " " + words[i], language);
  }
  for (std::size_t i = 0; i < words.size(); ++i) {
    // A rate takes several words: "per million hours".
    std::string rest;
    for (std::size_t j = i; j < std::min(words.size(), i + 3); ++j) {
      auto unit = unit_of(rest.append(" ").append(words[j]), language);
      if (unit && words[i] == "per" && unit->dimension() == Dimension::rate) return unit;
    }
  }
  return std::nullopt;
}

}  // namespace

Table::Table(Source source, const std::vector<Wanted>& wanted, BareList bare_list)
    : source_(std::move(source)) {
  constexpr std::size_t telling_bytes = 4096;
  std::string& text = source_.text;
  const Place start{Place::of(source_.file).source, 1, 1};
  const std::string separators = take_separators(text);
  if (trimmed(text, ",;\"").empty()) throw InputError(start, "the file is empty; export it again");
  language_ = language_of(std::string_view(text).substr(0, telling_bytes));
  for (const Wanted& role : wanted) roles_.push_back(role.name);
  const auto header = find_header(text, separators, start, wanted, source_.choices, language_);
  grid_ = Grid(text, header ? header->separator : '\t', start);
  if (header) {
    header_row_ = header->row;
    read_rows();
    assign_roles(wanted);
  } else if (bare_list == BareList::accepted) {
    read_bare_list(start, wanted);
  } else {
    fail_without_header(start, grid_.rows() > 0 ? grid_.cell(0, 0) : "", roles_, source_.choices);
  }
  for (std::size_t row = 0; row < grid_.rows() && header; ++row) {
    if (row < header_row_ && looks_like_data(row))
      fail_at(row, 0, "this looks like data, but stands above the header; move it or delete it");
  }
  std::erase_if(rows_, [&](std::size_t row) {
    return is_comment(grid_.cell(row, 0)) && !looks_like_data(row);
  });
  if (rows_.empty()) fail_at_header("there is no row of data below the header; add some");
  refuse_summary_rows();
  for (const std::size_t row : rows_) check_row(row);
  refuse_unit_in_a_title();
  observe_marks();
  observe_dates();
}

void Table::read_rows() {
  const bool has_units = header_row_ + 1 < grid_.rows() && is_row_of_units(header_row_ + 1);
  std::vector<std::size_t> plain_rows;
  for (std::size_t row = header_row_ + (has_units ? 2 : 1); row < grid_.rows(); ++row) {
    rows_.push_back(row);
    if (!is_comment(grid_.cell(row, 0))) plain_rows.push_back(row);
  }
  // Short rows under a long header have cells that the text does not show.
  constexpr std::size_t max_cells_with_gaps = 60'000'000;
  if (rows_.size() * grid_.width(header_row_) > max_cells_with_gaps)
    fail_at_header("the table passes the limit of 30000000 cells; split it");
  for (std::size_t index = 0; index < grid_.width(header_row_); ++index) {
    Column& column = columns_.emplace_back(Column{index, grid_.cell(header_row_, index)});
    const std::string unit(has_units ? trimmed(grid_.cell(header_row_ + 1, index), "-()[]") : "");
    column.parsed =
        Heading::of(column.heading + (unit.empty() ? "" : " (" + unit + ")"), language_);
    column.cells = Cells::of(grid_, plain_rows, index, language_);
  }
}

void Table::read_bare_list(const Place& file, const std::vector<Wanted>& wanted) {
  static const std::set<std::string> missing_values{"n/a", "na", "nan", "null", "inf", "?", ""};
  is_bare_list_ = true;
  std::optional<std::size_t> heading_row;
  bool has_data = false;
  for (std::size_t row = 0; row < grid_.rows(); ++row) {
    const std::string first = grid_.cell(row, 0);
    const bool is_error_value = first.ends_with('!') || first.ends_with('?') || first == "#N/A";
    if ((first.starts_with('#') && !is_error_value) || is_comment(first)) continue;
    has_data = has_data || is_number(first, language_) || is_error_value ||
               missing_values.contains(folded(first));
    rows_.push_back(row);
    const bool names_a_unit = !has_data && !Numeral::of(first) &&
                              !Heading::of(first, language_).unit.value_or(Unit()).name.empty();
    if (has_data || (has_digit(first) && !names_a_unit)) continue;
    heading_row = row;
    rows_.clear();
  }
  const auto ends_in_a_flag = [&](std::size_t row) {
    const std::string value = grid_.cell(row, 0);
    return value.ends_with(",0") || value.ends_with(",1");
  };
  const std::string heading = heading_row ? grid_.cell(*heading_row, 0) : "";
  Column& column = columns_.emplace_back(Column{0, heading_row ? heading : wanted[0].name});
  column.parsed = Heading::of(heading, language_);
  const std::size_t mark = heading.substr(0, heading.find_first_of("([")).find_first_of(",;");
  const bool has_columns = mark != nowhere && !unit_of(heading.substr(mark + 1), language_);
  if (has_columns || (!heading_row && std::ranges::all_of(rows_, ends_in_a_flag)) ||
      (heading_row && grid_.width(*heading_row) > 1 && !grid_.cell(*heading_row, 1).empty())) {
    std::string first = grid_.rows() > 0 ? grid_.cell(heading_row.value_or(0), 0) : "";
    for (std::size_t i = 1; heading_row && i < grid_.width(*heading_row); ++i)
      first += ", " + grid_.cell(*heading_row, i);
    fail_without_header(file, first, roles_, source_.choices);
  }
  header_row_ = heading_row.value_or(0);
  column.cells = Cells::of(grid_, rows_, 0, language_);
  apply_choices(wanted);
  if (!column.is_chosen) set_role(column, wanted[0]);
}

bool Table::is_row_of_units(std::size_t row) const {
  bool has_unit = false;
  bool is_all_dashes = grid_.width(row) <= grid_.width(header_row_);
  for (std::size_t index = 0; index < grid_.width(row); ++index) {
    const std::string written = grid_.cell(row, index);
    if (trimmed(written, "-()[]$").empty()) continue;
    is_all_dashes = false;
    const auto unit = unit_of(written, language_);
    // `1/h` and `1e-6/h` start like numbers, but `1000` and `10 h` are data.
    const bool is_data = Numeral::of(written) && !(unit && unit->dimension() == Dimension::rate);
    if (is_data || (!unit && has_digit(written))) return false;
    // A unit heads plain numbers, unless this is a column of units or of codes.
    const auto below = Numeral::of(row + 1 < grid_.rows() ? grid_.cell(row + 1, index) : "");
    has_unit = has_unit || (unit && below && below->suffix.empty());
  }
  return has_unit || is_all_dashes;
}

void Table::refuse_unit_in_a_title() const {
  const std::size_t first_row = rows_.front();
  for (std::size_t row = 0; row < std::min<std::size_t>(first_row, 100); ++row) {
    if (row == header_row_ && !is_comment(grid_.cell(row, 0))) continue;
    std::string title;
    for (std::size_t i = 0; i < grid_.width(row) && title.size() < 400; ++i)
      title += (i == 0 ? "" : " ") + grid_.cell(row, i);
    const std::optional<Unit> unit = unit_in_title(title.substr(0, 400), language_);
    if (!unit || unit->equals({time_unit().name}) || unit->equals({"/" + time_unit().name}))
      continue;
    for (const Column& column : columns_) {
      const bool is_rate = column.content == Wanted::Content::rate;
      const bool suits = unit->dimension() == (is_rate ? Dimension::rate : Dimension::time) &&
                         (is_rate || column.content == Wanted::Content::time);
      if (!suits || column.unit || column.unit_column || column.is_chosen ||
          column.cells.kind != Cells::Kind::numbers) {
        continue;
      }
      fail_at(row, nowhere,
              fmt::format("this row names a unit, and the column `{}` does not; if it is that "
                          "column's, use {}, and otherwise {}",
                          column.heading,
                          choice(column, fmt::format("{} ({})", column.name, unit->text())),
                          choice(column, column.name)));
    }
  }
}

bool Table::looks_like_data(std::size_t row) const {
  if (grid_.cell(row, 0).ends_with(':')) return false;
  bool has_number = false;
  for (const Column& column : columns_) {
    if (column.name.empty()) continue;
    if (column.index >= grid_.width(row)) return false;
    const std::string written = grid_.cell(row, column.index);
    const bool numeric = is_number(written, language_);
    if (holds_numbers(column.content) && !numeric && !written.empty()) return false;
    has_number = has_number || numeric;
  }
  return has_number;
}

void Table::check_row(std::size_t row) const {
  bool is_first = true;
  for (std::size_t index = 0; index < grid_.width(row); ++index) {
    const bool is_beyond = index >= columns_.size();
    if (!is_first && !is_beyond && !columns_[index].heading.empty()) continue;
    const std::string written = grid_.cell(row, index);
    if (written.empty()) continue;
    const bool spills = !is_first && !is_beyond && columns_[index].heading.empty() &&
                        !columns_[index].is_chosen && grid_.separator() == ',' &&
                        is_number(written, language_);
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
