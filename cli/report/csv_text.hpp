#pragma once

#include <string>
#include <string_view>

#include "cli/report/table.hpp"

namespace relsim::cli {

/// Text as one CSV cell on one line. What a spreadsheet would run as a formula gets an apostrophe
/// before it: at the start, and after a semicolon, where many locales begin a new cell.
inline std::string csv_text(std::string_view text) {
  std::string cell;
  bool may_begin = true, needs_quotes = false;
  for (const char letter : printable(text)) {
    const bool is_formula =
        may_begin && std::string_view("=+-@").find(letter) != std::string_view::npos;
    if (is_formula) cell += '\'';
    cell.append(letter == '"' ? 2 : 1, letter);
    needs_quotes |= is_formula || letter == ',' || letter == ';' || letter == '"';
    may_begin = letter == ';' || (may_begin && (letter == ' ' || letter == '"'));
  }
  return needs_quotes ? '"' + cell + '"' : cell;
}

}  // namespace relsim::cli
