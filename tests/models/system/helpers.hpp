#pragma once

#include <string>

#include "models/system/read/read.hpp"
#include "tests/support/model_fields.hpp"

namespace relsim::system {

/// Reads a system from the top-level keys of a scenario, written as the inside of a YAML map.
inline Spec spec_from(const std::string& keys) {
  return read_system(test::model_fields("{model: system, " + keys + "}")).spec;
}

}  // namespace relsim::system
