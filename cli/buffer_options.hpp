#pragma once

#include <optional>
#include <string>

#include "cli/sizing_command.hpp"
#include "cli/table_options.hpp"

namespace relsim::cli {

struct BufferOptions {
  SizingCommand sizing;
  TableOptions table;
  std::optional<std::string> rate, load, burstiness, burst, sources, capture;
  std::optional<std::string> link, service, service_sd, clock, servers;
  std::optional<std::string> size, cell;
  std::optional<std::string> loss, byte_loss;

  /// The entry under `require`.
  [[nodiscard]] std::string limit_on_loss() const;
  /// Refuses the first of these flags that is given: "it has no effect <circumstance>".
  static void refuse(
      std::initializer_list<std::pair<const char*, const std::optional<std::string>*>> flags,
      const std::string& circumstance);
};

/// As `flag_field`, but a time with no unit is in seconds.
Field buffer_flag(const std::string& flag, const std::string& value);

struct BufferScenario {
  std::string text;
  bool has_exact_values = false;
};

/// For random arrivals, and for those of `--capture`. Each may add to the command's notes.
BufferScenario scenario_for_traffic(BufferOptions& options);
BufferScenario scenario_for_capture(BufferOptions& options);

}  // namespace relsim::cli
