#include <filesystem>

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

std::string example_source(const std::string& name) {
  return read_file(source_folder() / "scenarios" / name);
}

}  // namespace

TEST_CASE("Every file of scenarios/ is built in and listed", "[examples][built-in]") {
  const ScratchFolder folder;
  REQUIRE(run_program({"examples", "--out", folder.path("all of them")}).status == 0);
  const Outcome difference =
      Process({"diff", "-r", "scenarios", folder.path("all of them")}).wait();
  CHECK(difference.status == 0);
  CHECK(difference.out.empty());

  const std::string list = "\n" + run_program({"examples"}).out;
  CHECK_THAT(list, Catch::StartsWith("\npumps ") && Contains("  Two pumps and one mechanic\n"));
  for (const fs::path& path : fs::recursive_directory_iterator(folder.path("all of them"))) {
    if (path.extension() != ".yaml") continue;
    const std::string name =
        path.lexically_relative(folder.path("all of them")).replace_extension();
    CHECK_THAT(list, Contains("\n" + name + " "));
  }
  CHECK_THAT(run_program({"examples", "markov"}).out, Contains("worn_tool") && !Contains("pumps"));
}

TEST_CASE("An example is found by any of its names", "[examples][built-in]") {
  for (const char* name : {"queues/call_centre", "call_centre", "call_centre.yaml",
                           "scenarios/queues/call_centre.yaml"}) {
    CHECK(run_program({"examples", name}).out == example_source("queues/call_centre.yaml"));
  }
  CHECK(run_program({"examples", "pump_lives.csv"}).out == example_source("data/pump_lives.csv"));
}

TEST_CASE("A wrong name of an example gets a mend", "[examples][built-in]") {
  for (const auto& [name, mend] : {std::pair{"call_center", "did you mean `call_centre`?"},
                                   {"queue", "did you mean `queues`?"},
                                   {"bridge", "`misprints/bridge` or `without-repair/bridge`"},
                                   {"zzzzzzzz", "`relsim examples` lists them"},
                                   {"", "`relsim examples` lists them"}}) {
    const Outcome outcome = run_program({"examples", name});
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains(mend));
  }
}

TEST_CASE("An example comes with the data that it reads", "[examples][built-in]") {
  CHECK(run_program({"examples", "pumps"}).err.empty());
  for (const char* name : {"parts_list", "observed_repairs"}) {
    CHECK_THAT(run_program({"examples", name}).err, Contains(".csv`; `--out FOLDER`"));
    const ScratchFolder folder;
    REQUIRE(run_program({"examples", name, "--out", folder.path()}).status == 0);
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
    CHECK(run_program({"solve", folder.path()}).status == 0);
  }
}

TEST_CASE("Writing examples never undoes a user's changes", "[examples][built-in]") {
  const ScratchFolder folder;
  const std::vector<std::string> command{"examples", "parts_list", "--out", folder.path()};
  const std::string mine = folder.write("controller_parts.csv", "my parts");
  CHECK(run_program(command).status == 2);
  CHECK(read_file(mine) == "my parts");
  CHECK(!fs::exists(folder.path("parts_list.yaml")));

  fs::remove(mine);
  CHECK(run_program(command).status == 0);
  CHECK(run_program(command).status == 0);
}

}  // namespace relsim::test
