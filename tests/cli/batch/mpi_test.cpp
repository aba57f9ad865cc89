#include "tests/support/mpi.hpp"

#include <csignal>
#include <filesystem>

#include <catch2/catch.hpp>

#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

/// A job whose ranks leave their process numbers in the folder.
Words traceable_job(int ranks, const ScratchFolder& folder, const Words& arguments) {
  const Words wrapper{"sh", "-c", R"(echo $$ > "$0$OMPI_COMM_WORLD_RANK" && exec "$@")",
                      folder.path("rank")};
  return on_ranks(ranks, wrapper + relsim_command(arguments));
}

void signal_rank(const ScratchFolder& folder, int rank, int signal) {
  const int id = std::stoi(read_file(folder.path("rank" + std::to_string(rank))));
  REQUIRE(kill(id, signal) == 0);
}

TEST_CASE("One rank and three give the digits of a plain run, also after one is killed", "[mpi]") {
  const ScratchFolder folder;
  const std::string batch = write_mixed_batch(folder);
  const nlohmann::json plain = digits_of_run({batch});
  for (const int ranks : {1, 3}) {
    const Outcome outcome =
        Process(on_ranks(ranks, relsim_command({"run", batch, "--json", "-"}))).wait();
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(digits_in(outcome.out) == plain);
    if (ranks > 1)
      CHECK_THAT(outcome.err, Contains("other ranks computed") && !Contains("computed 0 blocks") &&
                                  !Contains("cannot help"));
  }

  const std::string out = folder.path("out");
  const Words command{"run", batch, "--out", out, "--checkpoint-every", "10ms"};
  Process job(traceable_job(3, folder, command));
  wait_until([&] { return blocks_stored(out) > 0; });
  signal_rank(folder, 0, SIGKILL);
  CHECK(job.wait().status != 0);

  const std::uint64_t stored = blocks_stored(out);
  Process second_job(traceable_job(3, folder, command));
  wait_until([&] { return blocks_stored(out) > stored; });
  signal_rank(folder, 2, SIGKILL);
  CHECK(second_job.wait().status != 0);

  REQUIRE(Process(on_ranks(2, relsim_command(command))).wait().status == 0);
  CHECK(digits_in(read_file(out + "/result.json")) == plain);
}

TEST_CASE("A signal to any rank interrupts the job", "[mpi]") {
  const ScratchFolder folder;
  const std::string out = folder.path("out");
  Process job(traceable_job(2, folder,
                            {"run", folder.write("a.yaml", busy_counter("0.0001%")), "--out", out,
                             "--checkpoint-every", "10ms"}));
  wait_until([&] { return blocks_stored(out) > 0; });
  signal_rank(folder, 1, SIGTERM);
  CHECK(job.wait().status == 128 + SIGTERM);
  CHECK(digits_in(read_file(out + "/result.json"))[0]["interrupted"] == true);
}

TEST_CASE("Without its plugin relsim runs alone, and refuses to be one of many", "[mpi]") {
  namespace fs = std::filesystem;
  const ScratchFolder folder;
  const fs::path built = relsim_command({}).front();
  fs::create_directories(folder.path("bin"));
  fs::copy(built, folder.path("bin/relsim"));
  const Words command{folder.path("bin/relsim"), "solve", "scenarios/pumps.yaml"};
  const Words as_one_of_four{"sh", "-c",
                             R"(exec env SLURM_STEP_NUM_TASKS=4 SLURM_TASK_PID=$$ "$@")", "sh"};
  CHECK(Process(command).wait().status == 0);
  const Outcome refused = Process(as_one_of_four + command).wait();
  CHECK(refused.status == 4);
  CHECK_THAT(refused.err, Contains("one of 4 ranks") && Contains("relsim-mpi.so"));
  CHECK(Process(as_one_of_four + Words{"RELSIM_MPI=off"} + command).wait().status == 0);

  // A child of a task has the step's variables, and is a rank only if it can reach PMIx.
  const Words as_a_child{"env", "SLURM_STEP_NUM_TASKS=4",
                         "SLURM_TASK_PID=" + std::to_string(getpid())};
  CHECK(Process(as_a_child + command).wait().status == 0);
  CHECK(Process(as_a_child + Words{"PMIX_RANK=0"} + command).wait().status == 4);
  CHECK(Process(as_a_child + Words{"PMIX_RANK=0", "SLURM_PTY_PORT=1"} + command).wait().status ==
        0);
  for (const Words& words : {Words{"--version"}, Words{"run", "--help"}, Words{"help"}})
    CHECK(Process(as_one_of_four + Words{command[0]} + words).wait().status == 0);

  fs::create_directories(folder.path("lib/relsim"));
  fs::copy(built.parent_path() / "relsim-mpi.so", folder.path("lib/relsim"));
  const Outcome installed = Process(on_ranks(2, command)).wait();
  CHECK(installed.status == 0);
  CHECK(installed.out.find("Two pumps") == installed.out.rfind("Two pumps"));
  CHECK_THAT(installed.out, Contains("Two pumps"));
}

}  // namespace
}  // namespace relsim::test
