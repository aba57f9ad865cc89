#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/input/csv/grid.hpp"
#include "sim/input/csv/words.hpp"

namespace relsim::csv {

/// What the cells of a column look like, whatever its heading says.
struct Cells {
  /// The kind of most of the filled cells. `measures` are numbers with a unit of time or rate.
  enum class Kind { empty, text, numbers, measures, dates, units };

  Kind kind = Kind::empty;
  bool has_blanks = false;
  /// The different cells in the order met, if there are just a few; otherwise none.
  std::vector<std::string> values;
  bool repeats = false;    ///< There are few values, and more cells than that.
  bool rises = false;      ///< Whole numbers, each above the one before.
  bool is_serial = false;  ///< The numbers rise by 1 from row to row.

  [[nodiscard]] bool is_numeric() const { return kind == Kind::numbers || kind == Kind::measures; }

  static Cells of(const Grid& grid, std::span<const std::size_t> rows, std::size_t column,
                  Language language);
};

}  // namespace relsim::csv
