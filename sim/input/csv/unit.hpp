#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/input/csv/words.hpp"
#include "sim/input/units.hpp"

namespace relsim::csv {

/// A multiple of a unit that scenarios know. With no name it is a plain factor, as for `%`.
struct Unit {
  std::string name;
  double factor = 1;

  [[nodiscard]] Quantity times(double value, const TimeUnit& base = {}) const;
  [[nodiscard]] Dimension dimension() const { return times(1).dimension; }
  [[nodiscard]] bool equals(const Unit& other) const;
  /// Spells it as "d", "1000 h" or "1e-06 /h".
  [[nodiscard]] std::string text() const;
};

/// Reads `h`, `Days`, `тыс. ч`, `1/h`, `FIT`, `1e-6/h`, `per million hours`, `bytes` and so on.
std::optional<Unit> unit_of(std::string_view text, Language language = Language::other);

}  // namespace relsim::csv
