#include <algorithm>
#include <cmath>

#include "cli/filter.hpp"
#include "cli/report/display_unit.hpp"
#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

const std::string small_buffer = R"(
model: queue
sources: {input: {every: {law: exponential, rate: 0.5}, to: b}}
stations: {b: {places: 3, service: {law: exponential, rate: 1}}}
measure: [b.loss]
run: {precision: 10%}
)";

const std::string pair_and_one = R"(
model: system
parts:
  a: {life: {law: exponential, rate: 0.1}, repair: {law: exponential, rate: 0.9}}
  b: {life: {law: exponential, rate: 0.2}, repair: {law: exponential, rate: 0.8}}
  c: {life: {law: exponential, rate: 0.3}, repair: {law: exponential, rate: 0.7}}
system: {series: [a, {parallel: [b, c]}]}
measure: [availability]
run: {precision: 10%}
)";

TEST_CASE("Occupancy is exact, or else simulated and labelled so", "[report]") {
  const ScratchFolder folder;
  const bool is_exact = GENERATE(true, false);
  std::vector<std::string> command{"run", folder.write("buffer.yaml", small_buffer)};
  if (!is_exact) command.emplace_back("--no-exact");
  const Written written = written_by(command);
  const json& station = written.result["scenarios"][0]["illustrations"].at("occupancy").at(0);
  CHECK(station["method"] == (is_exact ? "exact" : "simulated"));
  CHECK_THAT(written.page,
             Contains("Occupancy of b") &&
                 Contains(is_exact ? "Exact, in the long run" : "Simulated in a short run"));
  REQUIRE(station["states"].size() == 5);
  for (const json& state : station["states"]) {
    // Twice the half-width is about four standard errors.
    const double margin =
        is_exact ? 1e-12 : state.at("high").get<double>() - state.at("low").get<double>();
    CHECK(state["value"].get<double>() ==
          Approx(std::pow(0.5, state["items"].get<int>()) * 16 / 31).margin(margin));
  }
}

TEST_CASE("A system is illustrated, with nothing solved under --no-exact", "[report]") {
  const ScratchFolder folder;
  const std::string file = folder.write("system.yaml", pair_and_one);
  const Written both = written_by({"run", file});
  const json& first =
      both.result["scenarios"][0]["illustrations"].at("importance").at("parts").at(0);
  CHECK(first["name"] == "a");
  CHECK(first["birnbaum"].get<double>() == Approx(1 - 0.2 * 0.3));
  CHECK_THAT(both.page, Contains("<h3>Importance of parts") && Contains("<h3>State graph") &&
                            Contains("<h3>Block diagram"));

  const Written simulated = written_by({"run", file, "--no-exact"});
  CHECK_THAT(simulated.page, !Contains("Importance") && Contains("<h3>Downtime by cause") &&
                                 !Contains("State graph") &&
                                 Contains("not checked against exact values"));
  const json& diagram = simulated.result["scenarios"][0]["illustrations"].at("drawings").at(0);
  std::string lines;
  for (const json& line : diagram["lines"]) {
    for (const char* end : {"from", "to"}) {
      const std::string label = diagram["nodes"].at(line[end].get<std::size_t>())["label"];
      lines += label.empty() ? "." : label;
    }
    lines += ' ';
  }
  CHECK(lines == ".a a. .b b. .c c. ");
}

TEST_CASE("The sizing curve has its target and the chosen design on a log axis", "[report]") {
  const Written buffer =
      written_by({"solve", "scenarios/sizing/buffer.yaml", "--set", "allowed=1e-9"});
  CHECK(buffer.result["scenarios"][0]["sizing"]["measures"][0]["limit"] == 1e-9);
  CHECK_THAT(buffer.page, Contains(">target 1e-9<") && Contains(">chosen: m = 85<") &&
                              Contains(">1e-6<") && Contains("--set allowed=1e-9"));
  CHECK_THAT(written_by({"solve", "scenarios/sizing/cheapest_kit.yaml"}).page,
             Contains("What the cost buys") && Contains(">chosen: cost ") && Contains(">target "));
}

TEST_CASE("Times are shown in a unit that fits them", "[report]") {
  CHECK(cli::fitting_unit(4 * 8760, "h").text(4 * 8760, 3) == "4 y");
  CHECK(cli::fitting_unit(500, "h").name == "h");
  CHECK(cli::fitting_unit(3e-5, "s").text(3e-5, 3) == "30 us");
  CHECK(cli::fitting_unit(65536, "B").text(65536, 3) == "64 KiB");
  CHECK(cli::fitting_unit(1e6, "/h").name == "/h");
  CHECK(cli::downtime_unit(0.05, "h").text(0.05, 3) == "3 min");
  CHECK(cli::downtime_unit(2, "d").text(2, 3) == "48 h");
  CHECK(cli::setting_text(8000, "h") == "8000 h");
  CHECK(cli::setting_text(13140, "h") == "1.5 y");
}

TEST_CASE("A simulated sweep has lines, in years, whose dots hide no others", "[report]") {
  const ScratchFolder folder;
  const std::string file = folder.write("sweep.yaml", R"(
model: system
parameters: {life: 1 y, unused: 1}
parts: {a: {life: {law: constant, value: life + 0 * unused}}}
sweep: {life: [1 y, 2 y, 4 y], unused: [1, 2]}
measure: [mttf]
)");
  const std::string page = written_by({"run", file, "--no-exact"}).page;
  CHECK(occurrences(page, "<path class='line thread") == 2);
  CHECK_THAT(page, Contains(">life (y)<") && Contains(">mttf (y)<") && Contains("life = 4 y") &&
                       Contains("Dots that would hide others are moved"));
}

TEST_CASE("A simulated sizing shows its intervals, and a chart for each parameter", "[report]") {
  const ScratchFolder folder;
  const std::string file = folder.write("sized.yaml", R"(
model: queue
parameters: {lines: 1, seats: 0}
sources: {calls: {every: {law: exponential, rate: 1}, to: desk}}
stations: {desk: {servers: lines, places: seats, service: {law: exponential, rate: 1}}}
size:
  vary: {lines: {from: 1, to: 3}, seats: {from: 0, to: 1}}
  minimize: 10 * desk.loss + 2 * lines + 3 * seats
measure: [desk.loss]
run: {precision: 5%}
)");
  const std::string page = written_by({"run", file, "--no-exact"}).page;
  CHECK_THAT(page, Contains("desk.loss lies in 0.") && Contains(">chosen: lines = 2<") &&
                       Contains(">chosen: seats = 0<"));
  CHECK_THAT(run_program({"run", file, "--no-exact"}).out, Contains("desk.loss lies in 0."));
}

TEST_CASE("Descriptions and the spread under uncertain parameters are shown", "[report]") {
  const ScratchFolder folder;
  const std::string file = folder.write("uncertain.yaml", R"(
model: system
description: A <u>lamp
parameters: {life: {law: uniform, min: 100 h, max: 200 h}}
parts: {lamp: {description: By the <u>door, life: {law: exponential, mean: life}}}
measure: [mttf]
)");
  CHECK_THAT(written_by({"solve", file}).page,
             Contains("A &lt;u&gt;lamp") && Contains("By the &lt;u&gt;door") &&
                 Contains("<h2>Uncertainty") && Contains(">105 h<") && Contains(">195 h<") &&
                 Contains("100%, raises it"));
  CHECK_THAT(run_program({"solve", file}).out,
             Contains("105 h  150 h   195 h  life 100% (raises it)"));
}

TEST_CASE("A fit stores the curves of its laws", "[report]") {
  const Written lives = written_by({"fit", "scenarios/data/pump_lives.csv"});
  const json& fits = lives.result["fits"];
  const json& law = *std::find_if(fits.begin(), fits.end(),
                                  [](const json& fit) { return fit["law"] == "exponential"; });
  const double mean = law["parameters"]["mean"]["value"];
  const json& last = law["curve"].back();
  CHECK(last["at"].get<double>() == Approx(lives.result["reliability"].back()["at"].get<double>()));
  CHECK(last["reliability"].get<double>() == Approx(std::exp(-last["at"].get<double>() / mean)));
  CHECK(last["hazard"].get<double>() == Approx(1 / mean));
  CHECK(occurrences(lives.page, "<svg class='chart'") == 3);

  const Written gaps = written_by({"fit", "scenarios/data/software_gaps.csv", "--growth"});
  const json& growth = gaps.result["growth"];
  CHECK(growth["curve"].back()["failures"] == growth["failures"]);
  CHECK(growth["curve"].back()["at"].get<double>() == Approx(growth["total_time"].get<double>()));
  CHECK_THAT(gaps.page, Contains("Estimated faults left") && Contains("<h3>Failures found"));
}

TEST_CASE("A folder that --out fills has the page", "[report]") {
  const ScratchFolder folder;
  REQUIRE(
      run_program({"run", folder.write("buffer.yaml", small_buffer), "--out", folder.path("out")})
          .status == 0);
  CHECK_THAT(read_file(folder.path("out/report.html")), Contains("Occupancy of b"));
}

TEST_CASE("Without Graphviz the page says what it lacks", "[report]") {
  const ScratchFolder folder;
  std::vector<std::string> words =
      relsim_command({"solve", "scenarios/markov/worn_tool.yaml", "--html", "-"});
  words.insert(words.begin(), {"env", "PATH=" + folder.path()});
  const Outcome outcome = Process(words).wait();
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, Contains("State graph: install Graphviz"));
}

TEST_CASE("A filter gets its input whole, and is stopped at the deadline", "[report]") {
  const std::string input(1 << 20, 'x');
  CHECK(cli::filter_through({"cat"}, input, {}).output == input);
  CHECK(cli::filter_through({"sleep", "600"}, input, Deadline::after(0.02)).end ==
        cli::Filtered::End::out_of_time);
}

}  // namespace
}  // namespace relsim::test
