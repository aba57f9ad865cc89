#include "sim/input/csv/source.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"

namespace relsim::csv {
namespace {

/// A shell and YAML both have single quotes, and differ in how they write one inside them.
std::string single_quoted(const std::string& text, std::string_view inner_quote) {
  std::string quoted = "'";
  for (const char letter : text) {
    if (letter == '\'') {
      quoted += inner_quote;
    } else {
      quoted += letter == '\n' ? ' ' : letter;
    }
  }
  return quoted + "'";
}

}  // namespace

std::string Choices::spelt(const std::string& heading, const std::string& role) const {
  if (!by_flags) {
    return fmt::format("`columns: {{{}: {}}}` beside `file`", single_quoted(heading, "''"),
                       role.find(',') == std::string::npos ? role : single_quoted(role, "''"));
  }
  if (role == "ignore") return fmt::format("`--ignore {}`", single_quoted(heading, "'\\''"));
  return fmt::format("`--column {}`", single_quoted(heading + "=" + role, "'\\''"));
}

std::string ColumnReading::text() const {
  return (role.empty() ? "not used" : role) + (how.empty() ? "" : ", " + how);
}

std::string note_on(const std::string& file, const ColumnReadings& columns) {
  constexpr std::size_t longest_heading = 100;
  std::vector<std::string> parts, unused;
  for (const ColumnReading& column : columns) {
    const std::string heading = "`" + shortened(column.heading, longest_heading) + "`";
    if (column.role.empty()) {
      unused.push_back(heading);
    } else {
      parts.push_back(heading + " as " + column.text());
    }
  }
  return fmt::format("Read from {}: {}.{}", file, fmt::join(parts, "; "),
                     unused.empty() ? "" : fmt::format(" Not used: {}.", fmt::join(unused, ", ")));
}

}  // namespace relsim::csv
