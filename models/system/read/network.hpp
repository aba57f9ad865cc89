#pragma once

#include <functional>

#include "models/system/spec.hpp"
#include "sim/input/field.hpp"

namespace relsim::system {

struct NodeLookup {
  std::function<NodeId(const std::string& name, const Place& place)> require;
  std::function<bool(const std::string& name)> exists;
};

/// Reads the keys `network`, `between` and `one_way` into `block`.
void read_network(const Fields& fields, const NodeLookup& nodes, Block& block);

}  // namespace relsim::system
