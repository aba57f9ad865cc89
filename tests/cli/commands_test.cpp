#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/manual.hpp"

namespace relsim {
namespace {

using Catch::Contains;
using nlohmann::json;

const std::string pumps = "scenarios/pumps.yaml";

json first_point(std::vector<std::string> arguments, int status = 0) {
  arguments.insert(arguments.end(), {"--json", "-"});
  const test::Outcome outcome = test::run_program(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == status);
  return json::parse(outcome.out)["scenarios"][0]["points"][0];
}

json digits(const std::string& file, const std::vector<std::string>& flags) {
  std::vector<std::string> arguments{"run", file, "--precision", "3%"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  const json point = first_point(arguments);
  json found = {point["replications"], point["events"]};
  for (const json& measure : point["measures"]) found.push_back(measure["estimate"]);
  return found;
}

TEST_CASE("A seed gives the same digits on any number of threads", "[commands]") {
  const test::ScratchFolder folder;
  const std::string queue = folder.write("queue.yaml", R"(
model: queue
sources: {input: {every: {law: gamma, shape: 2, mean: 1.2}, to: b}}
stations: {b: {places: 4, service: {law: lognormal, mean: 1, sd: 1}}}
measure: [b.loss, b.wait_quantile(0.9), b.idle(3)]
)");
  for (const std::string& file : {pumps, queue}) {
    const json expected = digits(file, {"--threads", "1"});
    CHECK(digits(file, {"--threads", "2"}) == expected);
    CHECK(digits(file, {"--threads", "7"}) == expected);
    CHECK(digits(file, {"--no-exact"}) == expected);
    CHECK(digits(file, {"--seed", "2"}) != expected);
  }
}

TEST_CASE("Flags override parameters and the run section", "[commands]") {
  const json point =
      first_point({"run", "--set", "life=1 d", "--set", "fix=12", pumps, "--replications", "77"});
  CHECK(point["parameters"] == json{{"life", 24}, {"fix", 12}});
  CHECK(point["replications"] == 77);
  CHECK(point["measures"][1]["exact"]["value"] == Approx(96));
  CHECK(first_point({"solve", pumps})["measures"][0]["estimate"].is_null());
}

TEST_CASE("Bad usage exits 2 with the mend", "[commands]") {
  const auto [arguments, mend] = GENERATE(table<std::vector<std::string>, std::string>(
      {{{"rnu", pumps}, "did you mean `run`?"},
       {{"run", pumps, "--thraeds", "2"}, "did you mean `--threads`?"},
       {{"run", pumps, "--threads", "0"}, "from 1 to"},
       {{"run", pumps, "--set", "lief=2"}, "did you mean `life`?"},
       {{"run", pumps, "--set", "life=2 /h"}, "is a time, not a rate"},
       {{"run", pumps, "--max-time", "8"}, "needs a unit"},
       {{"run", "missing.yaml"}, "cannot read `missing.yaml`"},
       {{"solve", "--json", "a.yaml", pumps}, "is a scenario's name"},
       {{"fit", "lives.csv", "--json", "./lives.csv"}, "that is an input"},
       {{"run", pumps, "--trace", "t.csv", "--csv", "t.csv"}, "writes there too"},
       {{"run", pumps, "--json", "--quiet"}, "give it a value"},
       {{"run", pumps, "--max-time", "1", "min"}, "join it to its number"},
       {{"run"}, "needs FILE"}}));
  const test::Outcome outcome = test::run_program(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(mend));
}

TEST_CASE("A name in square brackets is one name", "[commands]") {
  const test::ScratchFolder folder;
  std::filesystem::create_directory(folder.path("[draft]"));
  for (const char* name : {"[draft]/a.yaml", "[a,b]", "[]"})
    std::filesystem::copy(test::source_folder() / pumps, folder.path(name));
  const test::Outcome outcome =
      test::run_shell("relsim check '[draft]' '[a,b]' --json '[out]' '[]'", folder.path());
  CHECK(outcome.out == "[draft]/a.yaml: valid\n[a,b]: valid\n[]: valid\n");
  CHECK(json::parse(test::read_file(folder.path("[out]")))["scenarios"].size() == 3);
}

TEST_CASE("The exit status tells what happened", "[commands]") {
  const test::ScratchFolder folder;
  const std::string part = "model: system\nparts: {a: {life: {law: exponential, mean: 100}}}\n";
  const std::string wrong = folder.write("wrong.yaml", part + "measure: [{name: mttf, claim: 90}]");
  const std::string bad = folder.write("bad.yaml", part + "measure: [mtf]");

  const test::Outcome failed_claim = test::run_program({"run", wrong});
  CHECK(failed_claim.status == 1);
  CHECK_THAT(failed_claim.out, Contains("the claim 90 fails: it is 10% below the exact 100"));
  CHECK_THAT(failed_claim.out, !Contains("\x1b"));
  CHECK(test::run_program({"check", wrong}).status == 0);
  CHECK(test::run_program({"run", pumps, "--precision", "1e-9", "--max-time", "50 ms"}).status ==
        3);
  CHECK(test::run_program({"solve", pumps, "--json", folder.path("no/such.json")}).status == 4);

  const test::Outcome both = test::run_program({"solve", folder.path(), "--json", "-"});
  CHECK(both.status == 2);
  const json scenarios = json::parse(both.out)["scenarios"];
  CHECK(scenarios[0]["status"] == "error");
  CHECK_THAT(scenarios[0]["message"], Contains(bad + ":3:11:"));
  CHECK(scenarios[1]["status"] == "done");
}

TEST_CASE("A curve gives an entry for each point, and its claim may use t", "[commands]") {
  const test::ScratchFolder folder;
  const json measures = first_point({"run", folder.write("curve.yaml", R"(
model: system
parts: {a: {life: {law: exponential, mean: 10}}}
measure: [{name: reliability, over: {from: 0, to: 20, points: 5}, claim: exp(-t / 10)}]
)")})["measures"];
  REQUIRE(measures.size() == 5);
  CHECK(measures[1]["at"] == 5);
  for (const json& measure : measures) {
    CHECK(measure["name"] == "reliability");
    CHECK(measure["verdict"] == "agrees");
    CHECK(measure["claim"]["holds"] == true);
  }
}

TEST_CASE("A trace lists one replication's events, and names stay text", "[commands]") {
  const test::ScratchFolder folder;
  const std::string file = folder.write("trace.yaml", R"(
model: system
parts: {"=a": {life: {law: constant, value: 3}, repair: {law: constant, value: 1}}}
measure: [availability(4)]
)");
  CHECK(test::run_program({"run", file, "--trace", "-"}).out ==
        "time,subject,event,detail\n3,\"'=a\",fails,\n3,\"'=a\",work starts,\n3,\"'=a\",is down,\n"
        "4,\"'=a\",is as new,\n4,\"'=a\",is up,\n");
}

TEST_CASE("Every example scenario runs to agreement", "[examples]") {
  int files = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(test::source_folder() / "scenarios")) {
    if (entry.path().extension() != ".yaml") continue;
    ++files;
    std::vector<std::string> command{"run", entry.path()};
    // The studies take seconds to reach 1%.
    if (entry.path().parent_path().filename() == "studies")
      command.insert(command.end(), {"--precision", "10%"});
    const test::Outcome outcome = test::run_program(command);
    INFO(outcome.out << outcome.err);
    CHECK(outcome.status == (entry.path().parent_path().filename() == "misprints" ? 1 : 0));
    CHECK_THAT(outcome.out, !Contains("  differs") && !Contains("  inconclusive"));
  }
  CHECK(files > 20);
}

}  // namespace
}  // namespace relsim
