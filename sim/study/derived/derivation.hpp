#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/study/design.hpp"
#include "sim/study/intervals/formula.hpp"

namespace relsim {

/// A measure that is an expression over the model's measures and the parameters.
struct Derivation {
  /// What a variable of the formula stands for.
  struct Input {
    bool is_term = true;
    std::size_t index = 0;  ///< Among the design's terms, or else among its parameters.

    bool operator==(const Input&) const = default;
  };

  std::string text;
  /// Parameters that have one value are numbers in it, and other derived measures are written out.
  intervals::Formula formula;
  std::vector<Input> inputs;
  MeasureKind kind = MeasureKind::number;
  Dimension dimension = Dimension::bare;
  std::vector<std::string> notes;
};

/// Whether a comparison or a rounding can make it jump as its variables move.
bool has_jumps(const intervals::Formula& formula);

/// Reads the measure of this name or, if none is defined, the name itself as an expression. The
/// model's measures in it become terms of the design. For the point of a curve, `t` is `at`.
Derivation read_derivation(Design& design, const Field& name, std::optional<double> at);

/// Whether there is an operator outside the brackets, or the whole is a call of a function.
bool looks_like_expression(const std::string& text);
/// Whether it could as well be one misspelt measure, such as `pump-1.mtf`.
bool may_be_one_name(const std::string& text);
/// Whether this measure gives way to a parameter of the same name. Those do that came after the
/// first release, since files that have such a parameter are older than the measure.
bool yields_to_parameters(std::string_view measure);

/// All that a measure of this kind can be.
intervals::Range natural_range_of(MeasureKind kind);

}  // namespace relsim
