#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/command_files.hpp"
#include "cli/output.hpp"

namespace relsim::cli {

/// The flags of a command whose one result is printed, written as JSON, or both.
struct ReportOptions {
  std::optional<std::string> json;
  bool quiet = false;

  /// Returns `own` and then these flags.
  std::vector<Argument> arguments(std::vector<Argument> own) {
    own.push_back({"--json", "FILE", "Write the result as JSON; - is standard output", &json});
    own.push_back({"--quiet", "", "Print nothing but errors", &quiet});
    return own;
  }

  /// Checks the outputs against the one file that the command reads.
  void check(const std::string& input, const std::optional<std::string>& html = {}) const {
    CommandFiles files;
    files.add_input({input});
    files.add_output("--json", json);
    files.add_output("--html", html);
    files.check();
  }

  template <class Report>
  void write(const Report& report, std::string (*as_json)(const Report&),
             std::string (*as_text)(const Report&, bool colour)) const {
    if (json) write_output(*json, as_json(report));
    if (!quiet && json != standard_output) print(as_text(report, wants_colour()));
  }
};

}  // namespace relsim::cli
