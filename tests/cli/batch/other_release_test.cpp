#include <filesystem>

#include <catch2/catch.hpp>

#include "cli/report/release_comparison.hpp"
#include "cli/version.hpp"
#include "sim/store/checkpoint.hpp"
#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

/// A copy of the folder that release 0.1.0 filled.
struct ReleasedFolder {
  ReleasedFolder() {
    fs::copy(source_folder() / "tests/fixtures/format-1", folder.path());
    released = text_of("result.json");
  }

  Outcome run(const Words& flags = {}) const {
    return run_program(Words{"run", folder.path("counter.yaml"), "--out", folder.path()} + flags);
  }
  [[nodiscard]] std::string text_of(const std::string& name) const {
    return read_file(folder.path(name));
  }
  [[nodiscard]] nlohmann::json points() const {
    return digits_in(text_of("result.json"))[0]["points"];
  }

  ScratchFolder folder;
  std::string released;
};

TEST_CASE_METHOD(ReleasedFolder, "A checkpoint of format 1 opens, and none of its work is used",
                 "[release]") {
  const Checkpoint before = read_checkpoint(text_of("checkpoint"));
  CHECK(before.state == Checkpoint::State::whole);
  CHECK(blocks_stored(folder.path()) == points()[0]["effort"][0]["blocks"]);
  CHECK_THAT(run_program({"report", folder.path(), "--html", "-"}).out,
             Contains("A counter with three seats"));

  // With no time to compute, any event would have come from the checkpoint.
  const Outcome idle = run({"--max-time", "1ns"});
  CHECK(idle.status == 3);
  CHECK_THAT(idle.err, Contains("another release of relsim, and is computed anew") &&
                           !Contains("damaged") && !Contains("has changed"));
  CHECK(points()[0]["events"] == 0);

  const Outcome resumed = run();
  CHECK(resumed.status == 0);
  CHECK_THAT(resumed.err, Contains("going on from the checkpoint") && !Contains("computed anew"));
  CHECK(points() == digits_of_run({folder.path("counter.yaml")})[0]["points"]);
  const Checkpoint after = read_checkpoint(text_of("checkpoint"));
  for (const auto& [key, record] : before.records)
    CHECK(after.records.at(key)->value == record->value);
}

TEST_CASE_METHOD(ReleasedFolder, "The results of another release are kept beside the new ones",
                 "[release]") {
  for (const char* name : {"result.csv", "report.html", "summary.txt"}) folder.write(name, name);
  fs::permissions(folder.path("result.csv"), fs::perms::owner_read | fs::perms::owner_write);
  CHECK_THAT(run().err, Contains("the results of relsim 0.1.0") && Contains("`result-0.1.0.json`"));
  CHECK_THAT(run().err, !Contains("are kept"));
  CHECK(text_of("result-0.1.0.json") == released);
  CHECK(text_of("result-0.1.0.csv") == "result.csv");
  CHECK(text_of("report-0.1.0.html") == "report.html");
  CHECK(text_of("summary-0.1.0.txt") == "summary.txt");
  CHECK(fs::status(folder.path("result-0.1.0.csv")).permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(nlohmann::json::parse(text_of("result.json"))["version"] == cli::version());
  CHECK(!fs::exists(folder.path("result-" + cli::version() + ".json")));

  SECTION("and not twice, if the run was killed before it replaced them all") {
    folder.write("result.json", released);
    REQUIRE(run().status == 0);
    CHECK(text_of("result-0.1.0.csv") == "result.csv");
    CHECK(!fs::exists(folder.path("result-0.1.0-2.json")));
  }
  SECTION("and under another name, if that release has run there again") {
    folder.write("result.json", released + "\n");
    REQUIRE(run().status == 0);
    CHECK(text_of("result-0.1.0.json") == released);
    CHECK(text_of("result-0.1.0-2.json") == released + "\n");
  }
}

TEST_CASE_METHOD(ReleasedFolder, "A kept result takes no name that it must not", "[release]") {
  const Outcome clash = run({"--json", folder.path("result-0.1.0.json")});
  CHECK(clash.status == 2);
  CHECK_THAT(clash.err, Contains("`--out` writes there too"));
  CHECK(text_of("result.json") == released);

  const std::string odd = R"({"version": "/../../x"})";
  folder.write("result.json", odd);
  REQUIRE(run().status == 0);
  CHECK(text_of("result-_.._.._x.json") == odd);
}

TEST_CASE_METHOD(ReleasedFolder, "A result of another release is repeated within the errors",
                 "[release]") {
  nlohmann::json result = nlohmann::json::parse(released);
  nlohmann::json& scenario = result["scenarios"][0];
  const auto repeat = [&] {
    folder.write("result.json", result.dump());
    return run_program({"repeat", folder.path()});
  };
  SECTION("whatever its digits and its effort") {
    if (GENERATE(false, true)) {
      scenario["overrides"]["run"]["seed"] = "2";
      scenario["points"][0]["effort"] = {{{"measure", 1}, {"blocks", 1'000'000'000'000}}};
    }
    const Outcome outcome = repeat();
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains("made by relsim 0.1.0") && Contains("32 replications") &&
                                Contains("within the statistical errors") &&
                                !Contains("digit for digit"));
  }
  SECTION("and a difference beyond them is reported") {
    scenario["overrides"]["run"]["replications"] = "2000";
    scenario["points"][0]["measures"][0]["estimate"] = {
        {"value", 0.9}, {"low", 0.89}, {"high", 0.91}};
    const Outcome outcome = repeat();
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("differs from relsim 0.1.0 beyond the statistical errors: "
                                     "counter.loss was 0.9") &&
                                !Contains("wait_quantile"));
  }
  SECTION("and lack of time is no difference") {
    scenario["overrides"]["run"]["max_time"] = "1ns";
    const Outcome outcome = repeat();
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("the time ran out before 2 of the estimates"));
  }
}

TEST_CASE("Two estimates agree up to 4.9 standard errors of their difference", "[release]") {
  const auto normal = [](double value, double error) {
    return Estimate{.value = value,
                    .low = value - 1.96 * error,
                    .high = value + 1.96 * error,
                    .plausible = {value - 4.892 * error, value + 4.892 * error}};
  };
  const auto agree = [](const Estimate& stored, const Estimate& fresh) {
    return cli::agree_within_errors(stored, fresh, 0.95);
  };
  for (const double side : {-1, 1}) {
    CHECK(agree(normal(100, 3), normal(100 + side * 5 * 4.8, 4)));
    CHECK(!agree(normal(100, 3), normal(100 + side * 5 * 5.0, 4)));
  }
  const Estimate only_a_bound{.value = 0, .low = 0, .high = 1e-3};
  CHECK(agree(only_a_bound, normal(1e-3, 1e-6)));
  CHECK(!agree(only_a_bound, normal(1e-2, 1e-6)));

  const auto near_one = [&](double rest) {
    const Estimate small = normal(rest, rest / 100);
    Estimate estimate = Estimate::certain(1, "plain");
    estimate.complement = {rest, {small.low, small.high}, small.plausible};
    return estimate;
  };
  CHECK(agree(near_one(1e-20), near_one(1.03e-20)));
  CHECK(!agree(near_one(1e-20), near_one(2e-20)));
}

}  // namespace
}  // namespace relsim::test
