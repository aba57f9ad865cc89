#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/input/field.hpp"

namespace relsim::sizing {

/// The values of one varied parameter, numbered from 0 to `last`. Those of a real one have ten
/// digits, so that the value which is printed is the value which was tested.
struct Axis {
  std::string name;
  Dimension dimension = Dimension::bare;
  double from = 0;
  double to = 0;
  bool real = false;
  std::int64_t last = 0;
  std::string counts;  ///< "places", "spares"... if it is just that.

  /// Reads an entry of `vary`.
  static Axis read(const Field& entry);

  [[nodiscard]] double value(std::int64_t index) const;
  [[nodiscard]] std::int64_t index_near(double value) const;
};

/// One design: an index on each axis.
using Position = std::vector<std::int64_t>;

/// A few designs from the lowest corner to the highest, by doubling steps on the integer axes.
std::vector<Position> diagonal_designs(const std::vector<Axis>& axes);

}  // namespace relsim::sizing
