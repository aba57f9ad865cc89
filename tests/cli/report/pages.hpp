#pragma once

#include <string>
#include <vector>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {

/// What one command wrote with `--json` and `--html`.
struct Written {
  nlohmann::json result;
  std::string page;
};

inline Written written_by(std::vector<std::string> arguments, int status = 0) {
  const ScratchFolder folder;
  arguments.insert(arguments.end(), {"--json", folder.path("result.json"), "--html", "-"});
  const Outcome outcome = run_program(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == status);
  return {nlohmann::json::parse(read_file(folder.path("result.json"))), outcome.out};
}

inline std::size_t occurrences(const std::string& text, const std::string& piece) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string::npos; ++at) ++count;
  return count;
}

}  // namespace relsim::test
