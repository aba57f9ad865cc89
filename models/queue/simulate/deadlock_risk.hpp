#pragma once

#include <optional>
#include <string>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// A run that has not met a deadlock does not show that there is none. Returns the doubt that a
/// long-run estimate must carry, if the layout allows one.
std::optional<std::string> deadlock_doubt(const Spec& spec);

}  // namespace relsim::queue
