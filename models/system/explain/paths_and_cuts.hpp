#pragma once

#include <cstddef>

#include "models/system/spec.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

/// The minimal paths and cuts of the system and its orthogonal form, each listed up to `limit`.
Structure find_paths_and_cuts(const Spec& spec, std::size_t limit, const Deadline& deadline);

}  // namespace relsim::system
