#pragma once

#include <optional>

#include "sim/input/field.hpp"
#include "sim/random/law.hpp"

namespace relsim {

/// Reads `{law: NAME, ...}`.
Law read_law(const Field& field);

/// The same for a time that recurs, which must not always be zero or the clock would stand still.
Law read_recurring_law(const Field& field);

/// The same two where a `rate` of 0 is allowed. It means that the time never ends, and gives
/// nothing.
std::optional<Law> read_law_or_never(const Field& field);
std::optional<Law> read_recurring_law_or_never(const Field& field);

/// The law of something other than a time, such as a size in bytes or a count.
Law read_law_of(const Field& field, Dimension dimension);

/// The law of an uncertain parameter. Its values may be negative and its normal laws are not cut at
/// zero, so the methods of `Law` do not apply to it; see `sim/random/quantile.hpp`.
struct ParameterLaw {
  Law law;
  Dimension dimension;
};
ParameterLaw read_parameter_law(const Field& field);

/// Each use of an empirical law holds a copy of its values. While this lives, those that are read
/// on its thread count towards one limit.
class EmpiricalBudget {
 public:
  EmpiricalBudget();
  EmpiricalBudget(const EmpiricalBudget&) = delete;
  EmpiricalBudget& operator=(const EmpiricalBudget&) = delete;
  ~EmpiricalBudget();
};

}  // namespace relsim
