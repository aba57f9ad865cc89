#pragma once

#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// The links in an order that keeps few vertices with links both before and after any point. The
/// size of the network's decision diagram grows exponentially with their number.
std::vector<Network::Link> ordered_links(const Network& network);

}  // namespace relsim::system
