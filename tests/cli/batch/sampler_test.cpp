#include <catch2/catch.hpp>

#include "tests/cli/batch/night.hpp"
#include "tests/support/mpi.hpp"

namespace relsim::test {
namespace {

const Words with_boost{"--sampler", "boost"};

TEST_CASE("Boost's sampler meets the exact values in each model and method", "[sampler]") {
  const std::string name =
      GENERATE("pumps", "queues/finite_buffer", "queues/network_with_feedback", "markov/worn_tool",
               "data/life_test", "without-repair/bridge", "spares/one_for_one", "rare/tandem",
               "rare/buffer_overflow", "rare/ten_nines");
  CAPTURE(name);
  const Words command{"scenarios/" + name + ".yaml", "--precision", "5%"};
  const nlohmann::json ours = digits_of_run(command).at(0);
  const nlohmann::json theirs = digits_of_run(command + with_boost).at(0);
  CHECK(ours.at("run").at("sampler") == "batch");
  CHECK(theirs.at("run").at("sampler") == "boost");
  const nlohmann::json& measures = theirs.at("points").at(0).at("measures");
  CHECK(measures != ours.at("points").at(0).at("measures"));
  CHECK(measures.at(0).at("verdict") == "agrees");
}

TEST_CASE("The sampler is stored, repeated, and kept apart in checkpoints", "[sampler]") {
  const ScratchFolder folder;
  const Words command{folder.write("counter.yaml", busy_counter("2%"))};
  const Words out{"--out", folder.path("out")};
  const nlohmann::json ours = digits_of_run(command);
  const nlohmann::json theirs = digits_of_run(command + with_boost);
  REQUIRE(ours.at(0).at("points") != theirs.at(0).at("points"));
  CHECK(digits_of_run(command + out) == ours);
  CHECK(digits_of_run(command + out + with_boost) == theirs);
  CHECK_THAT(run_program({"repeat", folder.path("out")}).out, Catch::Contains("digit for digit"));
  CHECK(digits_of_run(command + out) == ours);
}

TEST_CASE("Other ranks draw with the sampler of the first", "[sampler][mpi]") {
  const ScratchFolder folder;
  const Words command = Words{folder.write("counter.yaml", busy_counter("0.5%"))} + with_boost;
  const Outcome outcome =
      Process(on_ranks(2, relsim_command(Words{"run", "--json", "-"} + command))).wait();
  REQUIRE(outcome.status == 0);
  CHECK(digits_in(outcome.out) == digits_of_run(command));
  CHECK_THAT(outcome.err, Catch::Contains("other ranks computed") &&
                              !Catch::Contains("computed 0 blocks") &&
                              !Catch::Contains("cannot help"));
}

TEST_CASE("An unknown sampler is refused with the choices", "[sampler]") {
  const Outcome outcome = run_program({"run", "scenarios/pumps.yaml", "--sampler", "std"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Catch::Contains("`batch`") && Catch::Contains("`boost`"));
}

}  // namespace
}  // namespace relsim::test
