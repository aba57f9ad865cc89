#pragma once

#include <span>
#include <string>

#include "sim/input/field.hpp"

/// What `sweep` and `vary` share: each gives values to parameters.
namespace relsim {

/// Refuses an entry whose key is not under `parameters`.
void check_is_parameter(const Field& entry);

/// Refuses an entry whose values use the key of one of `unsettled`.
void forbid_names(const Field& entry, std::span<const Field> unsettled);

/// A value for this parameter, whose dimension it must fit.
Quantity read_value_for(const std::string& parameter, const Field& field);

/// Returns the dimension that two values of one range share. A bare number fits any.
Dimension common_dimension(const Quantity& a, const Quantity& b, const Field& range);

/// The field with `t` as a parameter, for the point of a curve at this time.
Field with_time(const Field& field, std::optional<double> at);

/// An expression whose variables are the uncertain parameters, by their places in the scope.
Expression over_uncertain(const Field& field);
/// The field in a scope that refuses uncertain parameters, for what needs one value.
Field with_certain_scope(const Field& field);

/// Rounded to this many significant decimal digits.
double with_digits(double value, int digits);

}  // namespace relsim
