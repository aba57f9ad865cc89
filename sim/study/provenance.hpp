#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sim/input/named_file.hpp"
#include "sim/run/settings.hpp"

namespace relsim {

/// All that went into a scenario's result.
struct Provenance {
  /// Names and values, as the command line wrote them.
  using Flags = std::vector<std::pair<std::string, std::string>>;

  std::string source;
  Flags parameter_flags;
  Flags run_flags;
  RunSettings settings;  ///< These are the first point's settings.
  std::vector<NamedFile> data_files;
};

}  // namespace relsim
