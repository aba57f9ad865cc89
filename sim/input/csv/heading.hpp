#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/input/csv/unit.hpp"

namespace relsim::csv {

/// A heading taken apart. "Days to failure (field)" has the words `to` and `failure`, the unit `d`
/// and the remark "field".
struct Heading {
  std::string key;  ///< All that stands outside brackets, folded.
  Words words;      ///< The same without the unit.
  std::optional<Unit> unit;
  /// What was meant to qualify the column and is no known unit: a legend, or `km`.
  std::string remark;

  static Heading of(std::string_view cell, Language language = Language::other);
};

/// Whether the heading is the name with one letter added, dropped, changed or moved.
bool is_misspelling(std::string_view heading, std::string_view name);

}  // namespace relsim::csv
