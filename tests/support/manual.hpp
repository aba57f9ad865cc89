#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tests/support/program.hpp"

namespace relsim::test {

/// The README and the pages under docs/.
inline std::vector<std::filesystem::path> manual_pages() {
  std::vector<std::filesystem::path> pages{source_folder() / "README.md"};
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_folder() / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  return pages;
}

/// Runs a line as the manual shows it: in bash, with the built program on the path, and errors
/// among the output.
inline Outcome run_shell(const std::string& line, const std::string& folder) {
  const std::string script = R"(cd "$1" && PATH="${2%/*}:$PATH" && eval "$3" 2>&1)";
  return Process({"bash", "-c", script, "bash", folder, relsim_command({}).front(), line}).wait();
}

}  // namespace relsim::test
