#pragma once

#include <optional>

#include "models/queue/spec.hpp"

namespace relsim::queue {

struct StructuralValue {
  double value;
  const char* reason;
};

/// The value of a measure that the layout of the model fixes, whatever chance does.
std::optional<StructuralValue> structural_value(const Spec& spec, const Measure& measure);

}  // namespace relsim::queue
