#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/input/field.hpp"

namespace relsim {

/// What a measure's value is, which decides its unit and what its precision is relative to.
enum class MeasureKind { probability, number, time, rate, bytes };

/// A measure as the user asked for it: `owner.word(argument)`, where the owner and the argument
/// may be missing. The owner is all before the last dot, so it may hold dots itself.
struct MeasureName {
  Field field;  ///< The whole text; errors are reported here.
  std::string owner;
  std::string word;
  std::optional<Field> argument;

  static MeasureName parse(const Field& field);

  /// The argument of a measure that needs one. `example` is shown if it is missing.
  [[nodiscard]] const Field& required_argument(std::string_view example) const;
  /// The argument of a quantile, strictly between 0 and 1.
  [[nodiscard]] double quantile_level() const;
  void forbid_argument() const;
  [[noreturn]] void fail_unknown_word(const std::vector<std::string>& known) const;
  /// "`mttf` does not exist for this model: <reason>".
  [[noreturn]] void fail_nonexistent(const std::string& reason) const;
};

}  // namespace relsim
