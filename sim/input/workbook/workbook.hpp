#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace relsim {

inline constexpr std::size_t max_workbook_mebibytes = 64;

/// Whether a file that starts with these bytes is a ZIP archive, as an .xlsx workbook is.
inline bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// A sheet of an .xlsx workbook as CSV with commas, whose rows have the numbers of the sheet's.
/// With no `sheet`, it is the only visible one that holds anything. Formulas give their stored
/// values, dates are written as 2024-06-30, and durations such as 12:30 in hours.
std::string workbook_text(std::string_view bytes, const std::string& file,
                          const std::optional<std::string>& sheet = std::nullopt);

}  // namespace relsim
