#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/input/field.hpp"
#include "sim/run/settings.hpp"

namespace relsim {

struct RunKey {
  std::string name;
  std::string value_name;
  std::string meaning;
  std::vector<std::string> choices;  ///< Empty for a number.
};

/// The keys of the `run` section. Each is also a flag.
const std::vector<RunKey>& run_keys();

/// Reads the section, if there is one, and then the flags, which override it.
RunSettings read_run(const std::optional<Field>& section, const std::vector<Field>& flags);

/// A span of wall-clock time in seconds. It needs a unit, since the model's would mislead.
double read_wall_seconds(const Field& field);

}  // namespace relsim
