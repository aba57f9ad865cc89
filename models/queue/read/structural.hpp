#pragma once

#include <optional>

#include "models/queue/spec.hpp"

namespace relsim::queue {

struct StructuralValue {
  double value;
  const char* reason;
};

/// The most items that can be at the station at once if none is lost, or `unlimited`. The spacing
/// of arrivals bounds it if every item can be served or clocked out before too many others come.
std::int64_t max_items_present(const Spec& spec, const Station& station);

/// Returns why the station never loses an item, if the layout shows that.
std::optional<const char*> why_never_loses(const Spec& spec, std::size_t index);

/// The value of a measure that the layout of the model fixes, whatever chance does. `features` are
/// those of the whole spec.
std::optional<StructuralValue> structural_value(const Spec& spec, Features features,
                                                const Measure& measure);

}  // namespace relsim::queue
