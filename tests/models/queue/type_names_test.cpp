// The simulator and the solvers share a namespace and no header. Two of their types with one name
// would link without a word, and then use one another's member functions.
#include <filesystem>
#include <map>
#include <regex>
#include <sstream>
#include <string>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {

TEST_CASE("No two headers of the queue model define a type of one name", "[queue][includes]") {
  const std::regex definition(R"(^(?:struct|class|enum class) (\w+)(?: final)? [{:].*)");
  std::map<std::string, std::filesystem::path> homes;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_folder() / "models" / "queue")) {
    if (entry.path().extension() != ".hpp") continue;
    std::istringstream lines(read_file(entry.path()));
    std::smatch match;
    for (std::string line; std::getline(lines, line);) {
      if (!std::regex_match(line, match, definition)) continue;
      CHECK(homes.try_emplace(match[1], entry.path()).first->second == entry.path());
    }
  }
  CHECK(homes.contains("Station"));
}

}  // namespace relsim::test
