// The direction of includes, and the wall between simulating and solving.
#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

using Includes = std::map<std::string, std::vector<std::string>>;

Includes read_includes() {
  const std::string directive = "#include \"";
  Includes includes;
  for (const char* top : {"sim", "models", "cli"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_folder() / top)) {
      const std::filesystem::path& path = entry.path();
      if (path.extension() != ".cpp" && path.extension() != ".hpp") continue;
      auto& list = includes[path.lexically_relative(source_folder()).string()];
      std::istringstream lines(read_file(path));
      for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(directive)) continue;
        list.push_back(line.substr(directive.size(), line.rfind('"') - directive.size()));
      }
    }
  }
  return includes;
}

void reach(const Includes& includes, const std::string& file, std::set<std::string>& reached) {
  if (!reached.insert(file).second || !includes.contains(file)) return;
  for (const std::string& header : includes.at(file)) reach(includes, header, reached);
}

/// Each file whose path holds `from` and that includes one whose path holds `to`, by any route.
/// A path is taken to start with a slash. The `shared` headers are allowed.
std::string breaches(const Includes& includes, const std::string& from, const std::string& to,
                     const std::set<std::string>& shared = {}) {
  const auto holds = [](const std::string& path, const std::string& part) {
    return ("/" + path).find(part) != std::string::npos;
  };
  std::string found;
  for (const auto& [file, direct] : includes) {
    if (!holds(file, from)) continue;
    std::set<std::string> reached;
    for (const std::string& header : direct) reach(includes, header, reached);
    for (const std::string& header : reached) {
      if (!holds(header, to) || shared.contains(header)) continue;
      found.append(file).append(" -> ").append(header).append("\n");
    }
  }
  return found;
}

TEST_CASE("An include across a wall is found, also by way of another file", "[includes]") {
  const Includes includes{{"m/solve/a.cpp", {"m/spec.hpp"}}, {"m/spec.hpp", {"m/simulate/b.hpp"}}};
  CHECK(breaches(includes, "/solve", "/simulate") == "m/solve/a.cpp -> m/simulate/b.hpp\n");
}

TEST_CASE("Includes point from cli to models to sim", "[includes]") {
  const Includes includes = read_includes();
  REQUIRE(includes.contains("sim/study/model.hpp"));
  const auto [from, to] = GENERATE(table<std::string, std::string>(
      {{"/sim/", "/models/"}, {"/sim/", "/cli/"}, {"/models/", "/cli/"}, {"/cli/", "/tests/"}}));
  CHECK_THAT(breaches(includes, from, to), Catch::Equals(""));
}

TEST_CASE("Sizing builds on the study, which knows only its interface", "[includes]") {
  const Includes includes = read_includes();
  REQUIRE(includes.contains("sim/sizing/trials.hpp"));
  CHECK_THAT(breaches(includes, "/sim/study/", "/sim/sizing/"), Catch::Equals(""));
}

TEST_CASE("Simulating and solving share only the spec", "[includes]") {
  Includes includes = read_includes();
  includes.erase("cli/solve.cpp");  // The command of that name.
  // A Markov model's spec is a graph, and these say what follows from its shape alone.
  const std::set<std::string> graph{"sim/exact/chain.hpp", "sim/exact/classes.hpp"};
  for (const char* simulating : {"/simulate", "/sim/run/", "/sim/rare/", "/sim/stats/"}) {
    for (const char* solving : {"/solve", "/sim/exact/"}) {
      CHECK_THAT(breaches(includes, simulating, solving, graph), Catch::Equals(""));
      CHECK_THAT(breaches(includes, solving, simulating, {"sim/run/deadline.hpp"}),
                 Catch::Equals(""));
    }
  }
}

}  // namespace
}  // namespace relsim::test
