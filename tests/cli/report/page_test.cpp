#include "cli/report/html/page.hpp"

#include <cmath>

#include "cli/report/html/axis.hpp"
#include "sim/base/error.hpp"
#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

const std::string least_result = R"({"format": 1, "version": "0.1.0", "scenarios": [
  {"file": "pumps.yaml", "title": "Pumps", "status": "done", "time_unit": "h",
   "sizing": {"feasible": true, "parameters": {"shelf": 3}, "objective": 3, "proof": "exact"},
   "points": [
    {"parameters": {"shelf": 3}, "seed": 1, "replications": 4096, "events": 8123456, "seconds": 0.2,
     "measures": [
      {"name": "availability",
       "estimate": {"value": 0.98361, "low": 0.98345, "high": 0.98377, "std_error": 8.1e-5, "method": "plain"},
       "exact": {"value": 0.983606557377, "method": "Markov chain, 3 states"},
       "verdict": "agrees",
       "claim": {"value": 0.98, "holds": false}}]}]}]})";

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

TEST_CASE("A result with only the promised fields is drawn, verdict first", "[report]") {
  const std::string page = cli::html_page(least_result);
  CHECK_THAT(page, Contains("0.98361 ± 0.00016") && Contains("0.9836066") &&
                       Contains("shelf = 3") && Contains("8,123,456 events"));
  CHECK(page.find("<p class='headline'>1 claim fails</p>") < page.find("<table>"));
  CHECK_THAT(cli::html_page(replaced(least_result, "false", "true")),
             Contains("<p class='headline'>Simulation and exact values agree</p>"));
  CHECK_THAT(cli::html_page(replaced(least_result, "agrees", "differs")),
             Contains("<p class='headline'>1 estimate differs, 1 claim fails</p>"));
}

TEST_CASE("`report` draws from a stored result the page that `--html` wrote", "[report]") {
  const auto command = GENERATE(values<std::vector<std::string>>(
      {{"run", "scenarios/without-repair/importance.yaml", "scenarios/sweeps/curves.yaml",
        "--precision", "10%"},
       {"spares", "--life", "1000", "--mission", "1 y", "--target", "0.99"},
       {"fit", "scenarios/data/pump_lives.csv"}}));
  const ScratchFolder folder;
  std::vector<std::string> arguments = command;
  arguments.insert(arguments.end(),
                   {"--json", folder.path("result.json"), "--html", folder.path("page.html")});
  REQUIRE(run_program(arguments).status == 0);
  const std::string page = run_program({"report", folder.path(), "--html", "-"}).out;
  CHECK_THAT(page, Contains("<svg class='chart'"));
  CHECK(page == read_file(folder.path("page.html")));
}

TEST_CASE("A file that is no sound result is refused, and the old page stays", "[report]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>(
      {{"title: pumps\n", "bad.json:1:2: this is not JSON"},
       {least_result.substr(0, 300), "the result is cut short"},
       {replaced(least_result, "4096", "40x96"), "bad.json:5:"},
       {replaced(least_result, "\"format\": 1", "\"format\": 2"), "has format 2"},
       {replaced(least_result, "0.98345", "\"low\""),
        "`.scenarios[0].points[0].measures[0].estimate.low` must be a number"},
       {replaced(least_result, "agrees", "fine"), "must be one of agrees, differs"},
       {replaced(least_result, "\"exact\": {", "\"other\": {"), "lacks the values"},
       {"{\"format\": 1, \"cuts\": null}", "nothing to draw"},
       {"{\"name\": \"other\"}", "lacks `format`"},
       {std::string(100'000, '['), "nested"}}));
  const ScratchFolder folder;
  const Outcome outcome = run_program(
      {"report", folder.write("bad.json", text), "--html", folder.write("page.html", "old")});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(message));
  CHECK(read_file(folder.path("page.html")) == "old");
}

TEST_CASE("`report` and `repeat` read a result alike", "[report]") {
  CHECK_THAT(
      cli::html_page(replaced(least_result, "\"seed\": 1", "\"seed\": 18446744073709551615")),
      Contains("seed 18446744073709551615"));
  const ScratchFolder folder;
  for (const std::string& text :
       {least_result.substr(0, 300), replaced(least_result, "0.98345", "[]"),
        replaced(least_result, "\"format\": 1", "\"format\": 2")}) {
    const std::string file = folder.write("bad.json", text);
    const Outcome repeated = run_program({"repeat", file});
    CHECK(repeated.status == 2);
    CHECK(repeated.err == run_program({"report", file, "--html", "-"}).err);
  }
}

TEST_CASE("The page never replaces the result", "[report]") {
  const ScratchFolder folder;
  const std::string result = folder.write("result.json", least_result);
  CHECK(run_program({"report", result, "--html", folder.path("./result.json")}).status == 2);
  CHECK(run_program({"solve", "scenarios/pumps.yaml", "--json", result, "--html", result}).status ==
        2);
  CHECK(read_file(result) == least_result);
}

TEST_CASE("Any one value changed gives a page with finite shapes, or a refusal", "[report]") {
  json result = written_by({"buffer", "--rate", "0.1", "--service", "1", "--loss", "0.01"}).result;
  result["scenarios"][0].erase("source");
  const json leaves = result.flatten();
  std::size_t refused = 0, drawn = 0;
  for (const auto& [path, ignored] : leaves.items()) {
    for (const json& other : {json(), json(-1), json(1.7e308), json("x")}) {
      json changed = result;
      changed[json::json_pointer(path)] = other;
      try {
        const std::string page = cli::html_page(changed.dump());
        ++drawn;
        for (std::size_t at = 0; (at = page.find(" d='", at)) != std::string::npos; ++at) {
          if (page.find('n', at) < page.find('\'', at + 4)) FAIL(path << " = " << other);
        }
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
  CHECK(refused > 50);
  CHECK(drawn > 50);
}

TEST_CASE("A night's faults come first, and each scenario takes one line", "[report]") {
  json night = json::parse(replaced(least_result, "false", "true"));
  json& scenarios = night["scenarios"];
  scenarios = std::vector(1000, scenarios[0]);
  scenarios[700] = json::parse(least_result)["scenarios"][0];
  scenarios[700]["title"] = "The wrong one";
  scenarios[900] = {{"file", "typo.yaml"}, {"status", "error"}, {"message", "typo.yaml:3:1: what"}};
  const std::string page = cli::html_page(night.dump());
  CHECK_THAT(page, Contains("<p class='headline'>1 scenario has an error, 1 claim fails</p>"));
  CHECK(page.find("The wrong one") < page.find("typo.yaml:3:1: what"));
  CHECK(page.find("typo.yaml:3:1: what") < page.find("Pumps"));
  CHECK(occurrences(page, "<details class='scenario good'>") == 998);
  CHECK(occurrences(page, "<details class='scenario bad' open>") == 2);
}

TEST_CASE("A table too long to show keeps its refuted rows", "[report]") {
  json result = json::parse(least_result);
  json& measures = result["scenarios"][0]["points"][0]["measures"];
  json refuted = measures[0];
  refuted["name"] = "the_last";
  measures[0].erase("claim");
  measures = std::vector(1100, measures[0]);
  measures.push_back(refuted);
  CHECK_THAT(cli::html_page(result.dump()),
             Contains(">the_last</td>") && Contains("101 more rows"));
}

TEST_CASE("An axis covers its values with a few round ticks", "[report]") {
  using Axis = cli::html::Axis;
  const auto labels = [](const Axis& axis) {
    std::string text;
    for (const Axis::Tick& tick : axis.ticks()) text += tick.label + " ";
    return text;
  };
  CHECK(labels({Axis::Kind::linear, {0.13, 0.58}, true}) == "0.1 0.2 0.3 0.4 0.5 0.6 ");
  CHECK(labels({Axis::Kind::linear, {-0.3, 0.3}, true}) == "-0.3 -0.2 -0.1 0 0.1 0.2 0.3 ");
  CHECK(labels({Axis::Kind::whole, {1, 3}, true}) == "1 2 3 ");
  CHECK(labels({Axis::Kind::log, {0, 2e-10, 0.4}, true}) == "1e-10 1e-8 1e-6 1e-4 1e-2 1 ");
  const Axis decades(Axis::Kind::log, {1e-9, 1e-3}, true);
  CHECK(decades.place(1e-7) == Approx(1.0 / 3));
  for (const double value : {0.0, 5e-324, 1.0, 1e299, double{NAN}, double{INFINITY}}) {
    for (const Axis::Kind kind : {Axis::Kind::linear, Axis::Kind::whole, Axis::Kind::log}) {
      const std::size_t ticks = Axis(kind, {value, value * (1 + 1e-15)}, true).ticks().size();
      CHECK((ticks >= 2 && ticks <= 9));
    }
  }
}

}  // namespace
}  // namespace relsim::test
