#pragma once

#include "sim/input/field.hpp"
#include "sim/random/law.hpp"

namespace relsim {

/// Reads `{law: NAME, ...}`.
Law read_law(const Field& field);

/// The same for a time that recurs, which must not always be zero or the clock would stand still.
Law read_recurring_law(const Field& field);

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
