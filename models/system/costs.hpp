#pragma once

#include "models/system/spec.hpp"

namespace relsim::system {

/// Whether the owner has any cost but that of its initial spares. A part stands for its copies.
bool has_running_costs(const Spec& spec, Measure::Owner owner = Measure::Owner::whole,
                       std::size_t subject = 0);

}  // namespace relsim::system
