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

/// The folder of `sim` that a file is in, subfolders counting with their parent; empty outside it.
std::string folder_of(const std::string& file) {
  const std::string top = "sim/";
  return file.starts_with(top) ? file.substr(0, file.find('/', top.size())) : "";
}

/// For each folder of `sim`, the other folders whose headers it includes.
Includes folder_graph(const Includes& includes) {
  Includes graph;
  for (const auto& [file, headers] : includes) {
    const std::string folder = folder_of(file);
    if (folder.empty()) continue;
    std::vector<std::string>& used = graph[folder];
    for (const std::string& header : headers) {
      if (folder_of(header) != folder) used.push_back(folder_of(header));
    }
  }
  return graph;
}

/// Lists the folders of `sim` that lie on a cycle of includes.
std::vector<std::string> folders_on_cycles(const Includes& includes) {
  const Includes graph = folder_graph(includes);
  std::vector<std::string> found;
  for (const auto& [folder, used] : graph) {
    std::set<std::string> reached;
    for (const std::string& other : used) reach(graph, other, reached);
    if (reached.contains(folder)) found.push_back(folder);
  }
  return found;
}

TEST_CASE("A cycle of folders is found, even where no file includes itself", "[includes]") {
  Includes includes{{"sim/a/one.cpp", {"sim/a/one.hpp", "sim/b/two.hpp"}},
                    {"sim/b/deep/three.cpp", {"sim/c/four.hpp"}},
                    {"sim/d/five.cpp", {"sim/a/one.hpp"}}};
  CHECK(folders_on_cycles(includes).empty());
  includes["sim/c/six.cpp"] = {"sim/a/one.hpp"};
  CHECK(folders_on_cycles(includes) == std::vector<std::string>{"sim/a", "sim/b", "sim/c"});
}

TEST_CASE("The folders of sim form no cycle, and sim/base needs no other", "[includes]") {
  const Includes includes = read_includes();
  REQUIRE_FALSE(folder_graph(includes).at("sim/run").empty());
  CHECK_THAT(folders_on_cycles(includes), Catch::Equals(std::vector<std::string>()));
  CHECK_THAT(folder_graph(includes).at("sim/base"), Catch::Equals(std::vector<std::string>()));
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
  for (const char* simulating :
       {"/simulate", "/sim/simulator/", "/sim/run/", "/sim/rare/", "/sim/stats/"}) {
    for (const char* solving : {"/solve", "/sim/exact/"}) {
      CHECK_THAT(breaches(includes, simulating, solving, graph), Catch::Equals(""));
      CHECK_THAT(breaches(includes, solving, simulating), Catch::Equals(""));
    }
  }
  // The simulator's search of a network is checked by the solver's own.
  CHECK_THAT(breaches(includes, "/solve", "/sim/base/connectivity"), Catch::Equals(""));
}

}  // namespace
}  // namespace relsim::test
