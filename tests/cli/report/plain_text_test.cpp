#include "cli/filter.hpp"
#include "cli/report/csv_text.hpp"
#include "tests/cli/report/hostile_text.hpp"
#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

TEST_CASE("No cell of a CSV file begins a formula", "[report]") {
  CHECK(cli::csv_text("pump-2") == "pump-2");
  CHECK(cli::csv_text("=1+1") == "\"'=1+1\"");
  CHECK(cli::csv_text("\t\r\n@a") == "\"   '@a\"");
  CHECK(cli::csv_text("a;-2, \"b\"") == "\"a;'-2, \"\"b\"\"\"");

  const ScratchFolder folder;
  const std::string file = folder.write("a;=b.yaml", hostile_graph());
  CHECK_THAT(run_program({"run", file, "--csv", "-"}).out, Contains("a;'=b.yaml\",done"));
  CHECK_THAT(run_program({"run", file, "--trace", "-"}).out,
             Contains("\"'=1+1") && !Contains(",\"=1+1"));
}

TEST_CASE("A file's name stays text in JUnit", "[report]") {
  const ScratchFolder folder;
  const std::string file = folder.write("\"><a>&\xff.yaml", hostile_graph());
  CHECK_THAT(run_program({"solve", file, "--junit", "-"}).out,
             Contains("&#34;&#62;&#60;a&#62;&#38;\uFFFD.yaml") && !Contains("<a>"));
}

TEST_CASE("No name drives the terminal", "[report]") {
  const ScratchFolder folder;
  const std::string alarm = "a\x1b[2J\x07\rb";
  const std::string sound = folder.write(alarm + ".yaml", hostile_graph(alarm));
  const std::string unsound =
      folder.write(alarm + "2.yaml", hostile_graph(alarm) + "\"a\\e[2Jb\": 1\n");
  const std::string lives = folder.write(alarm + ".csv", "time,\"" + alarm + "\"\n1,x\n2,x\n");
  for (const std::vector<std::string>& command :
       std::vector<std::vector<std::string>>{{"run", sound, unsound},
                                             {"check", sound},
                                             {"explain", sound},
                                             {"explain", unsound},
                                             {"fit", lives},
                                             {alarm},
                                             {"solve", sound, "--csv", "-"},
                                             {"solve", sound, "--html", "-"},
                                             {"solve", sound, "--junit", "-"},
                                             {"run", sound, "--trace", "-"},
                                             {"explain", sound, "--dot-graph", "-"}}) {
    const Outcome outcome = run_program(command);
    const std::string shown = outcome.out + outcome.err;
    INFO(shown);
    CHECK_THAT(shown, Contains("[2J"));
    CHECK(shown.find_first_of("\x1b\x07\r") == std::string::npos);
  }
}

TEST_CASE("Graphviz draws what `explain` writes, with names as text", "[report]") {
  const ScratchFolder folder;
  const auto drawn = [](const std::string& file, const std::string& flag) {
    return cli::filter_through({"dot", "-Tsvg"}, run_program({"explain", file, flag, "-"}).out, {})
        .output;
  };
  CHECK_THAT(
      drawn(folder.write("odd.yaml", hostile_graph()), "--dot-graph"),
      Contains("&lt;img src=x onerror=y&gt;&amp;lt;]]&gt;\\N{0}Ж</text>") && !Contains("<img"));
  CHECK_THAT(
      drawn(folder.write("long.yaml", hostile_graph(std::string(20'000, 'x'))), "--dot-graph"),
      Contains(">down</text>"));
  CHECK(occurrences(drawn("scenarios/without-repair/bridge.yaml", "--dot-structure"),
                    "class=\"cluster\"") == 2);
}

}  // namespace
}  // namespace relsim::test
