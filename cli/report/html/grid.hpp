#pragma once

#include <string>
#include <vector>

#include "cli/report/html/markup.hpp"

namespace relsim::cli::html {

/// A table. A column with nothing in it is left out.
class Grid {
 public:
  struct Column {
    std::string heading;
    std::string style;  ///< A class of the style sheet, or none.
  };

  explicit Grid(std::vector<Column> columns) : columns_(std::move(columns)) {}

  void add_row(std::vector<Markup> cells) { rows_.push_back(std::move(cells)); }
  /// `left_out` counts the rows that were not added for want of room.
  [[nodiscard]] Markup table(std::size_t left_out = 0) const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<Markup>> rows_;
};

/// Makes one entry for `facts`, or nothing if there is no value.
inline Markup fact(const std::string& name, const Markup& value) {
  return value.empty() ? value : markup("<dt>{}</dt><dd>{}</dd>", name, value);
}
inline Markup facts(const Markup& entries) { return wrapped("<dl>{}</dl>\n", entries); }

/// Folds content away until it is clicked. It returns nothing if there is no content.
Markup folded(const std::string& summary, const Markup& content, bool is_open = false);

}  // namespace relsim::cli::html
