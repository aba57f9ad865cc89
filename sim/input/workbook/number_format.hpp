#pragma once

#include <string>
#include <string_view>

namespace relsim {

/// What the format of a workbook's cell says about its number.
struct NumberFormat {
  enum class Kind { plain, date, duration };

  Kind kind = Kind::plain;
  std::string unit;  ///< The format shows this after the number, as `0 "days"` does.

  static NumberFormat built_in(unsigned id);
  static NumberFormat of(std::string_view code);

  /// The number as a cell of a CSV file, with all its digits.
  [[nodiscard]] std::string text(double value, bool counts_from_1904) const;
};

}  // namespace relsim
