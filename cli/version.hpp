#pragma once

#include <string>

namespace relsim::cli {

inline std::string version() { return RELSIM_VERSION; }

}  // namespace relsim::cli
