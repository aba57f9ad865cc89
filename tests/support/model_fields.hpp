#pragma once

#include <string>

#include "models/kinds.hpp"
#include "sim/study/scenario.hpp"

namespace relsim::test {

/// The top-level keys of a scenario, for a test that calls a model's reader itself.
inline Fields model_fields(const std::string& yaml) {
  const Scenario scenario(yaml, "test.yaml", model_kinds());
  return scenario.fields(scenario.scope());
}

/// A role as a reader would declare it.
template <class OwnerKind, class Kind>
ParameterRole role_of(OwnerKind owner_kind, std::size_t owner, Kind kind) {
  return {static_cast<int>(owner_kind), owner, static_cast<int>(kind)};
}

}  // namespace relsim::test
