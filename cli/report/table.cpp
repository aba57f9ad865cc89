#include "cli/report/table.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace relsim::cli {
namespace {

/// Measures text in terminal cells: fmt pads by display width, which counts wide scripts twice.
std::size_t display_width(const std::string& text) {
  const std::size_t room = 2 * text.size();
  return room - (fmt::formatted_size("{:{}}", text, room) - text.size());
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool is_c1 = byte == 0xC2 && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80;
    if (is_c1) ++i;
    safe += byte < ' ' || byte == 0x7F || is_c1 ? ' ' : text[i];
  }
  return safe;
}

std::string styled(std::string_view text, Tone tone, bool colour) {
  constexpr std::array codes{"", "1", "2", "32", "33", "1;31"};
  if (!colour || tone == Tone::plain || text.empty()) return printable(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(tone)),
                     printable(text));
}

std::string Table::text(bool colour) const {
  std::vector<std::size_t> widths(headings_.size());
  for (const std::vector<Cell>& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].text.empty()) continue;
      widths[i] = std::max({widths[i], display_width(row[i].text), display_width(headings_[i])});
    }
  }
  std::string lines;
  const auto add_line = [&](const std::vector<Cell>& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] == 0) continue;
      lines += "  " + styled(row[i].text, row[i].tone, colour);
      lines.append(widths[i] - display_width(row[i].text), ' ');
    }
    lines.erase(lines.find_last_not_of(' ') + 1);
    lines += '\n';
  };
  std::vector<Cell> heading_row;
  heading_row.reserve(headings_.size());
  for (const std::string& heading : headings_) heading_row.emplace_back(heading, Tone::faint);
  add_line(heading_row);
  for (const std::vector<Cell>& row : rows_) add_line(row);
  return lines;
}

}  // namespace relsim::cli
