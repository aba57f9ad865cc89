#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/input/csv/grid.hpp"
#include "sim/input/csv/heading.hpp"
#include "sim/input/csv/source.hpp"

namespace relsim::csv {

/// A column that a reader looks for, and the headings that stand for it.
struct Wanted {
  /// A `label` names the row, a `state` holds one of a few codes, and `unit` holds the units of
  /// another column.
  enum class Content { text, label, state, number, time, rate, bytes, date, unit };

  std::string name;
  Content content = Content::text;
  /// Whole headings, the best first. They count only if `name` itself is not there.
  std::vector<std::string> aliases;
  /// Failing those, a heading with one of `keys` counts if all its other words are `companions`.
  WordList keys, companions;
  bool is_named_by_unit = false;  ///< A unit of its kind does for a key, as in "Days to failure".
  bool repeats = false;           ///< Any number of columns may have this role.

  /// How well the heading stands for this column: 0 for its name, and the lower the better.
  [[nodiscard]] std::optional<int> rank(const Heading& heading) const;
};

Dimension dimension_of(Wanted::Content content);
bool holds_numbers(Wanted::Content content);

struct Header {
  char separator = ',';
  std::size_t row = 0;
};

/// The user's choice for the column of this heading and index, if any.
const Choices::Column* choice_for(const Choices& choices, std::string_view heading,
                                  std::size_t index);

/// The separator, among these, and the row near the top that show most of the wanted columns.
std::optional<Header> find_header(std::string_view text, std::string_view separators,
                                  const Place& file, const std::vector<Wanted>& wanted,
                                  const Choices& choices, Language language);

}  // namespace relsim::csv
