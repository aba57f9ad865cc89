#include <csignal>
#include <filesystem>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "sim/base/deadline.hpp"
#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

constexpr double promised_seconds = 2;

/// Sends the signal to a run that is under way, and returns the scenarios of its result.
nlohmann::json interrupt_run(const Words& arguments, const std::string& out, int signal) {
  Process process(relsim_command(arguments + Words{"--out", out, "--max-time", "1h"}));
  wait_until([&] { return std::filesystem::exists(out + "/checkpoint"); });
  pause_for(0.3);
  const double sent = wall_seconds();
  process.send(signal);
  const Outcome outcome = process.wait();
  CHECK(wall_seconds() - sent < promised_seconds);
  CHECK(outcome.status == 128 + signal);
  CHECK_THAT(outcome.out + outcome.err, Contains("the same command goes on"));
  CHECK_THAT(read_file(out + "/summary.txt"), Contains("interrupted"));
  CHECK_THAT(read_file(out + "/report.html"), Contains("</html>"));
  return digits_in(read_file(out + "/result.json"));
}

/// Unlike parts that share a crew: a stiff chain of very many states.
std::string hard_to_solve() {
  std::string text =
      "model: system\nmeasure: [availability(5000)]\ncrews: {shop: {size: 1}}\nparts:\n";
  for (int part = 1; part <= 8; ++part) {
    text += fmt::format(
        "  p{}: {{life: {{law: exponential, mean: {}}}, repair: {{law: exponential, mean: {}}}, "
        "crew: shop}}\n",
        part, 1000 * part, fmt::format("1e{}", part - 4));
  }
  return text;
}

TEST_CASE("Each signal leaves a checkpoint and the results so far", "[night]") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGHUP);
  const ScratchFolder folder;
  const std::string endless = folder.write("a.yaml", busy_counter("0.0001%"));
  // A sweep with a point for each thread gets no head start, so it waits for its turn.
  const std::string later = folder.write("b.yaml", busy_counter("5%") + "sweep: {seats: [3, 4]}\n");
  const nlohmann::json result =
      interrupt_run({"run", endless, later, "--threads", "2"}, folder.path("out"), signal);
  CHECK(result[0]["status"] == "unfinished");
  CHECK(result[0]["interrupted"] == true);
  CHECK(result[0]["points"][0]["measures"][0]["estimate"]["value"] > 0);
  CHECK(result[0]["points"][0]["effort"][0]["blocks"] == blocks_stored(folder.path("out")));
  CHECK(result[1]["status"] == "unfinished");
  CHECK(result[1]["points"].empty());
}

TEST_CASE("An interrupt and the time limit hold inside one long step", "[night]") {
  const ScratchFolder folder;
  const Words words = GENERATE(true, false)
                          ? Words{"run",
                                  "scenarios/pumps.yaml",
                                  "--replications",
                                  "1",
                                  "--warmup",
                                  "0",
                                  "--horizon",
                                  "1e15"}
                          : Words{"solve", folder.write("hard.yaml", hard_to_solve())};
  CHECK(interrupt_run(words, folder.path("out"), SIGTERM)[0]["points"].size() == 1);
  const Outcome limited = run_program(words + Words{"--max-time", "0.2s"});
  CHECK(limited.status == 3);
  CHECK(limited.seconds < 0.2 + promised_seconds);
}

TEST_CASE("An interrupt in a wide sweep keeps the points that were reached", "[night]") {
  const ScratchFolder folder;
  const std::string wide = folder.write(
      "wide.yaml", busy_counter("2%") + "sweep: {gap: {from: 1, to: 2, points: 5000}}\n");
  const nlohmann::json points =
      interrupt_run({"run", wide}, folder.path("out"), SIGINT)[0]["points"];
  CHECK(points.at(0)["measures"][0]["estimate"]["value"] > 0);
}

TEST_CASE("A second process on the same folder is refused", "[night]") {
  const ScratchFolder folder;
  const Words command{"run",       folder.write("a.yaml", busy_counter("0.0001%")),
                      "--out",     folder.path("out"),
                      "--threads", "1"};
  Process first(relsim_command(command));
  wait_until([&] { return std::filesystem::exists(folder.path("out/checkpoint")); });
  const Outcome second = run_program(command);
  CHECK(second.status == 4);
  CHECK_THAT(second.err, Contains("another relsim is using"));
  first.send(SIGTERM);
  CHECK(first.wait().status == 128 + SIGTERM);
}

TEST_CASE("A full disk ends the run with an error, and leaves the files whole", "[night]") {
  const ScratchFolder folder;
  const std::string out = folder.path("out");
  const Words command{"run", folder.write("a.yaml", busy_counter("5%")), "--out", out};
  REQUIRE(run_program(command).status == 0);
  const std::string result = read_file(out + "/result.json");
  const std::uint64_t blocks = blocks_stored(out);

  // No file may grow beyond so many blocks of 512 bytes: none at all, or a little.
  const auto limit =
      GENERATE(true, false) ? 1 : std::filesystem::file_size(out + "/checkpoint") / 512 + 2;
  const Words limited{"sh", "-c", fmt::format("ulimit -f {} && exec \"$@\"", limit), "sh"};
  const Outcome outcome =
      Process(limited + relsim_command(command) +
              Words{"--precision", "0.0001%", "--max-time", "1h", "--checkpoint-every", "0.1s"})
          .wait();
  CHECK(outcome.status == 4);
  CHECK_THAT(outcome.err, Contains("cannot write `" + out + "/checkpoint`"));
  CHECK(blocks_stored(out) >= blocks);
  if (limit == 1) CHECK(read_file(out + "/result.json") == result);
  CHECK_THAT(read_file(out + "/report.html"), Contains("</html>"));
  CHECK_THAT(run_program(command).err, !Contains("damaged"));
  CHECK(digits_in(read_file(out + "/result.json")) == digits_in(result));
}

TEST_CASE("A folder that cannot be made is an error at the start", "[night]") {
  const ScratchFolder folder;
  const std::string file = folder.write("a.yaml", busy_counter("0.0001%"));
  const Outcome outcome = run_program({"run", file, "--out", file + "/out"});
  CHECK(outcome.status == 4);
  CHECK_THAT(outcome.err, Contains("cannot make the folder"));
  CHECK(outcome.out.empty());
  CHECK_THAT(run_program({"run", file, "--checkpoint-every", "1s"}).err,
             Contains("add `--out FOLDER`"));
}

}  // namespace
}  // namespace relsim::test
