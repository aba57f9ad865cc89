#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "sim/input/csv/source.hpp"
#include "sim/input/text_file.hpp"

namespace relsim::cli {

/// The flags that say how a table is to be read.
struct TableOptions {
  std::vector<std::string> columns, ignored;
  std::optional<std::string> sheet;

  /// Returns `own` and then these flags.
  std::vector<Argument> arguments(std::vector<Argument> own);
  [[nodiscard]] csv::Choices choices() const;
  [[nodiscard]] csv::Source read(const std::string& file, const Place& named_at,
                                 const TimeUnit& unit = {},
                                 std::size_t max_mebibytes = max_data_mebibytes) const;
  /// Refuses any of the flags: "it has no effect <circumstance>".
  void refuse(const std::string& circumstance) const;
};

}  // namespace relsim::cli
