#pragma once

#include <string>
#include <vector>

namespace relsim::cli {

/// What `--help` and the man page say of a command, beyond its arguments.
struct Guide {
  struct Example {
    std::string purpose;
    std::string line;  ///< The tests run it beside a copy of `scenarios`.
  };

  std::string description;
  std::vector<Example> examples;
  std::string page;  ///< This is its page in the manual.
};

/// Returns the guide to the program as a whole.
const Guide& program_guide();

/// The guide is empty if the command has none.
Guide guide_to(const std::string& command);

/// What each exit status means, from 0.
const std::vector<std::string>& exit_status_meanings();

}  // namespace relsim::cli
