#include <string>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

json first_scenario(const Outcome& outcome) {
  return json::parse(outcome.out).at("scenarios").at(0);
}

}  // namespace

TEST_CASE("The result of sizing holds the design, its rival and the curve", "[sizing][cli]") {
  const json scenario = first_scenario(
      run_program({"solve", "scenarios/sizing/redundancy_by_weight.yaml", "--json", "-"}));
  const json& sizing = scenario.at("sizing");
  CHECK(sizing.at("parameters").dump() == R"({"a":7,"b":4,"c":4,"d":6,"e":4})");
  CHECK(sizing.at("feasible") == true);
  CHECK(sizing.at("proof") == "exact");
  CHECK(sizing.at("runner_up").at("feasible") == false);
  CHECK(scenario.at("points").size() == 1);
  const json& curve = sizing.at("curve");
  REQUIRE(curve.size() > 5);
  for (std::size_t i = 1; i < curve.size(); ++i) {
    CHECK(curve[i].at("cost") > curve[i - 1].at("cost"));
    CHECK(curve[i].at("objective") > curve[i - 1].at("objective"));
  }
  CHECK(curve.back().at("cost") > 60);
}

TEST_CASE("Setting a varied parameter checks that one design", "[sizing][cli]") {
  CHECK(run_program({"solve", "scenarios/sizing/buffer.yaml", "--set", "m=40"}).status == 0);
  const Outcome small = run_program({"solve", "scenarios/sizing/buffer.yaml", "--set", "m=4"});
  CHECK(small.status == 1);
  CHECK_THAT(small.out, Contains("No design meets"));
}

TEST_CASE("`solve` does not size what has no exact value", "[sizing][cli]") {
  const Outcome outcome = run_program({"solve", "scenarios/sizing/without_a_formula.yaml"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("no exact value") && Contains("relsim run"));
}

TEST_CASE("CSV has a row for each measure of each point, and text stays text", "[sweep][cli]") {
  const ScratchFolder folder;
  const std::string file = folder.write("a.yaml", R"(model: system
parameters: {low: 1}
parts: {'=x,"y': {survival: low / 4}}
sweep: {low: [1, 2]}
measure: ['=x,"y.availability']
)");
  const Outcome outcome =
      run_program({"solve", file, folder.write("bad.yaml", "model: no"), "--csv", "-"});
  CHECK(outcome.status == 2);
  CHECK(outcome.out ==
        "file,status,point,parameter.low,measure,at,unit,estimate,low,high,std_error,exact,"
        "exact_complement,verdict,claim,claim_holds,feasible,proof\n" +
            file + R"(,done,1,1,"'=x,""y.availability",,,,,,,0.25,0.75,unchecked,,,,)" + "\n" +
            file + R"(,done,2,2,"'=x,""y.availability",,,,,,,0.5,0.5,unchecked,,,,)" + "\n" +
            folder.path("bad.yaml") + ",error,,,,,,,,,,,,,,,,\n");
}

TEST_CASE("`buffer` and `spares` answer as the scenarios that they print", "[sizing][cli]") {
  using Words = std::vector<std::string>;
  const auto [command, answer] = GENERATE(
      std::pair(
          Words{"buffer", "--rate", "900/s", "--service", "min(1 ms, 2 ms)", "--loss", "1e-9"},
          174),
      std::pair(Words{"buffer", "--rate", "0.8", "--clock", "1", "--loss", "1e-15"}, 77),
      std::pair(Words{"spares", "--life", "100", "--life-sd", "60", "--mission", "max(1,\n8000)",
                      "--target", "95%"},
                89));
  Words words = command;
  words.insert(words.end(), {"--json", "-"});
  const json direct = first_scenario(run_program(words)).at("sizing");
  CHECK(direct.at("objective") == answer);

  words = command;
  words.emplace_back("--print");
  const ScratchFolder folder;
  const std::string file = folder.write("printed.yaml", run_program(words).out);
  CHECK(first_scenario(run_program({"solve", file, "--json", "-"})).at("sizing").at("answer") ==
        direct.at("answer"));
}

TEST_CASE("`buffer` and `spares` name the flag that is wrong", "[sizing][cli]") {
  const auto error_of = [](const std::vector<std::string>& words) {
    const Outcome outcome = run_program(words);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK_THAT(
      error_of({"buffer", "--rate", "1}, to: x", "--service", "1", "--loss", "1%", "--print"}),
      Catch::StartsWith("--rate"));
  CHECK_THAT(error_of({"buffer", "--rate", "1", "--service", "1", "--loss", "0"}),
             Catch::StartsWith("--loss"));
  CHECK_THAT(error_of({"buffer", "--rate", "1", "--loss", "1%"}),
             Contains("`--service` or `--clock`"));
  CHECK_THAT(error_of({"spares", "--life", "1", "--target", "95", "--mission", "1"}),
             Contains("95%"));
  CHECK_THAT(error_of({"spares", "--life", "1", "--target", "95%"}), Contains("`--mission`"));
}

}  // namespace relsim::test
