#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/input/field.hpp"
#include "sim/random/law.hpp"

/// The keys of each law that is given by a few numbers.
namespace relsim {

/// Reads those numbers of a law that are of the same kind as its draws.
class LawValues {
 public:
  /// For draws that cannot be negative.
  explicit LawValues(Dimension dimension) : dimension_(dimension) {}
  /// For an uncertain parameter, whose draws have any sign and the kind of the first unit written.
  static LawValues of_parameter();

  [[nodiscard]] bool is_parameter() const { return is_parameter_; }
  [[nodiscard]] Dimension dimension() const { return dimension_; }

  /// By default, any that can be drawn.
  double value(const Field& field, std::optional<Sign> sign = std::nullopt);
  double positive(const Field& field) { return value(field, Sign::positive); }
  /// Reads a `rate`, which is one over such a value.
  double reciprocal(const Field& field, Sign sign = Sign::positive);

 private:
  Dimension dimension_;
  bool is_parameter_ = false;
};

struct LawReader {
  std::string name;
  std::vector<std::string> keys;
  Law::Family (*read)(const Fields&, LawValues&);
};

std::vector<LawReader> parametric_law_readers();

}  // namespace relsim
