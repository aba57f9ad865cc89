#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/input/csv/grid.hpp"

namespace relsim::csv {

/// A column that a reader looks for.
struct Wanted {
  enum class Content { text, number, time, rate };

  std::string name;
  Content content = Content::text;
  std::vector<std::string> aliases;  ///< They count only if `name` itself is not there.
};

/// "Time (days)" as "Time" and "days".
struct Heading {
  std::string name;
  std::string unit;

  static Heading of(std::string_view cell);
};

struct Header {
  struct Match {
    std::size_t column;
    std::string unit;                 ///< It is spelt as in the heading.
    std::optional<std::size_t> twin;  ///< Another column that matches as well.
  };

  char separator = ',';
  std::size_t row = 0;
  std::vector<std::optional<Match>> matches;  ///< Each wanted column has an entry.
};

/// The separator, among these, and the row near the top that show most of the wanted columns.
std::optional<Header> find_header(std::string_view text, std::string_view separators,
                                  const Place& file, const std::vector<Wanted>& wanted);

/// Whether the heading is the name with one letter added, dropped, changed or moved.
bool is_misspelling(std::string_view heading, std::string_view name);

}  // namespace relsim::csv
