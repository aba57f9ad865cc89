#pragma once

#include <string>
#include <string_view>

namespace relsim::cli {

/// Text as one CSV cell. What a spreadsheet would run as a formula gets an apostrophe before it.
inline std::string csv_text(std::string_view text) {
  const bool is_formula = text.find_first_of("=+-@\t\r") == 0;
  if (!is_formula && text.find_first_of(",;\"\n\r\t") == std::string_view::npos) {
    return std::string(text);
  }
  std::string cell = is_formula ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

}  // namespace relsim::cli
