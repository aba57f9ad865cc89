#pragma once

#include <string>
#include <vector>

#include "models/system/spec.hpp"

/// Notes on what a scenario says, and its writer may not have meant.
namespace relsim::system {

/// Notes services that take redundant units out together, and failures that nothing repairs.
void note_upkeep(const Spec& spec, std::vector<std::string>& notes);

/// Notes spares that serve several standby blocks at once. `is_stated` says by node whether a block
/// has the key `exclusive`.
void note_shared_spares(const Spec& spec, const std::vector<bool>& is_stated,
                        std::vector<std::string>& notes);

}  // namespace relsim::system
