#include <cmath>
#include <map>

#include <boost/property_tree/xml_parser.hpp>
#include <catch2/catch.hpp>
#include <sys/stat.h>

#include "cli/batch/schedule.hpp"
#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using cli::Schedule;

struct Played {
  std::vector<Schedule::Turn> turns;
  std::map<std::size_t, double> spent;
  double elapsed = 0;
};

/// With scenarios that finish after so many seconds in all.
Played play(Schedule schedule, const std::vector<double>& needs) {
  Played played;
  while (const auto turn = schedule.next(played.elapsed)) {
    double& spent = played.spent[turn->scenario];
    const bool finishes = needs[turn->scenario] - spent <= turn->seconds;
    const double seconds = finishes ? needs[turn->scenario] - spent : turn->seconds;
    spent += seconds;
    played.elapsed += seconds;
    played.turns.push_back(*turn);
    schedule.report({seconds, finishes, !finishes});
  }
  return played;
}

TEST_CASE("A total time gives each a first turn early, and the rest to those still short",
          "[night]") {
  const double night = 8 * 3600;
  Played played =
      play({{{0, HUGE_VAL}, {1, HUGE_VAL}, {2, HUGE_VAL}, {3, 100}, {4, HUGE_VAL}}, night, false},
           {1e9, 0.1, 500, 1e9, 1e9});
  for (std::size_t i = 0; i < 5; ++i) {
    CHECK(played.turns[i].scenario == i);
    CHECK(played.turns[i].seconds <= 1);
  }
  CHECK(played.spent[2] == Approx(500));
  CHECK(played.spent[3] == Approx(100));
  CHECK(played.spent[0] == Approx((night - 600.1) / 2));
  CHECK(played.spent[4] == Approx(played.spent[0]));
  CHECK(played.turns.size() < 30);
}

TEST_CASE("On resuming, the scenario that has had the fewest turns goes first", "[night]") {
  const std::vector<Schedule::Entry> entries{{0, 60, 1}, {1, 60, 1}, {2, 60, 0}};
  Played resumed = play({entries, std::nullopt, true}, {1e9, 0, 1e9});
  REQUIRE(resumed.turns.size() == 5);
  CHECK(resumed.turns[3].scenario == 2);
  CHECK(resumed.spent[0] == Approx(60));
  CHECK(play({entries, std::nullopt, false}, {1e9, 0, 1e9}).turns.size() == 3);
}

TEST_CASE("Sharing a total time does not change the digits of those that finish", "[night]") {
  const ScratchFolder folder;
  const std::string endless = folder.write("endless.yaml", busy_counter("0.0001%"));
  const std::string modest = folder.write("modest.yaml", busy_counter("3%"));
  const nlohmann::json shared = digits_of_run({endless, modest, "--total-time", "1s"}, 3);
  CHECK(shared[0]["points"][0]["events"] > shared[1]["points"][0]["events"]);
  CHECK(shared[1] == digits_of_run({modest})[0]);
}

TEST_CASE("The summary and the JUnit file put what needs attention first", "[night]") {
  const ScratchFolder folder;
  const std::string unit =
      "model: system\nparts: {unit: {life: {law: exponential, mean: 10}}}\nrun: {precision: 5%}\n";
  folder.write("a-fine.yaml", unit + "measure: [mttf]\n");
  folder.write("b-slow.yaml", busy_counter("0.0001%, max_time: 0.1 s"));
  folder.write("c-<&\">\xFF.yaml", unit + "measure: [{name: mttf, claim: 11}]\n");
  folder.write("d-bad.yaml", "model: sistem\n");
  const Outcome outcome = run_program({"run", folder.path(), "--junit", folder.path("junit.xml")});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("d-bad.yaml:1:8"));

  const std::string summary = outcome.out.substr(outcome.out.find("Summary"));
  CHECK(summary.find("d-bad") < summary.find("claimed 11"));
  CHECK(summary.find("claimed 11") < summary.find("b-slow"));
  CHECK_THAT(summary, Contains("b-slow") && !Contains("a-fine") &&
                          Contains("1 error, 1 claim fails, 1 unfinished, 1 ok"));

  boost::property_tree::ptree xml;
  boost::property_tree::read_xml(folder.path("junit.xml"), xml);
  CHECK(xml.get<int>("testsuites.<xmlattr>.errors") == 1);
  CHECK(xml.get<int>("testsuites.<xmlattr>.failures") == 2);
  CHECK(!xml.get_optional<int>("testsuites.<xmlattr>.skipped"));
  CHECK(xml.get<int>("testsuites.testsuite.<xmlattr>.skipped") == 0);
  std::vector<std::string> suites;
  for (const auto& [tag, suite] : xml.get_child("testsuites")) {
    if (tag == "testsuite") suites.push_back(suite.get<std::string>("<xmlattr>.name"));
  }
  REQUIRE(suites.size() == 4);
  CHECK(suites[2] == folder.path("c-<&\">\uFFFD.yaml"));
}

TEST_CASE("A named pipe in a folder of scenarios is passed over", "[night]") {
  const ScratchFolder folder;
  const std::string file = folder.write("a.yaml", busy_counter("5%"));
  REQUIRE(mkfifo(folder.path("pipe.yaml").c_str(), 0600) == 0);
  std::filesystem::create_symlink("pipe.yaml", folder.path("link.yaml"));
  const Outcome outcome =
      Process(Words{"timeout", "20"} + relsim_command({"check", folder.path()})).wait();
  CHECK(outcome.status == 0);
  CHECK(outcome.out == file + ": valid\n");

  std::filesystem::remove(folder.path("pipe.yaml"));
  CHECK_THAT(run_program({"check", folder.path()}).err,
             Contains("cannot read") && Contains("link.yaml"));
}

TEST_CASE("A result holds enough to repeat a run that the clock stopped", "[night]") {
  const ScratchFolder folder;
  const std::string batch = write_mixed_batch(folder);
  const std::string path = folder.path("result.json");
  REQUIRE(run_program({"run", batch, "--precision", "0.001%", "--max-time", "0.12s", "--seed",
                       "18446744073709551615", "--json", path})
              .status == 3);
  nlohmann::json result = nlohmann::json::parse(read_file(path));
  nlohmann::json& curve = result["scenarios"][0];
  CHECK(curve["source"] == read_file(batch + "/curve.yaml"));
  CHECK(curve["overrides"]["run"]["precision"] == "0.001%");
  CHECK(curve["run"]["max_seconds"].get<double>() == Approx(0.12));

  folder.write("batch/curve.yaml", "gone");
  const Outcome repeated = run_program({"repeat", path});
  CHECK(repeated.status == 0);
  CHECK_THAT(repeated.out, Contains("digit for digit"));

  nlohmann::json& blocks = curve["points"][0]["effort"][0]["blocks"];
  blocks = blocks.get<int>() + 1;
  result["scenarios"] = {curve, result["scenarios"][1]};
  folder.write("result.json", result.dump());
  CHECK(run_program({"repeat", path}).status == 1);
  folder.write("batch/gaps.csv", "time\n2\n3\n");
  CHECK_THAT(run_program({"repeat", path}).err, Contains("`gaps.csv` has changed"));
}

}  // namespace
}  // namespace relsim::test
