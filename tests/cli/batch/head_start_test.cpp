#include "cli/batch/head_start.hpp"

#include <catch2/catch.hpp>

#include "sim/run/threads.hpp"
#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

std::string lone_unit(int mean) {
  return "model: system\nparts: {unit: {life: {law: exponential, mean: " + std::to_string(mean) +
         "}}}\nmeasure: [mttf]\nrun: {replications: 100}\n";
}

TEST_CASE("A head start keeps the results of quick files, and not those of slow ones", "[night]") {
  cli::Batch batch(
      {},
      {{"a.yaml", lone_unit(1)}, {"slow.yaml", busy_counter("0.0001%")}, {"b.yaml", lone_unit(2)}});
  with_threads(2, [&] {
    // A busy machine may deny even a quick file its moment.
    wait_until([&] {
      cli::HeadStart head_start(batch, Sides::both);
      head_start.prepare_turn(0);
      CHECK_FALSE(head_start.take(1));
      const std::optional<ScenarioResult> last = head_start.take(2);
      CHECK_FALSE(head_start.take(2));
      return last && last->file == "b.yaml" && last->status == Status::done;
    });
  });
}

TEST_CASE("Files that run side by side keep their digits and their order", "[night]") {
  const ScratchFolder folder;
  const std::string mixed = write_mixed_batch(folder);
  Words files;
  for (int i = 1; i <= 60; ++i) {
    files.push_back(folder.write("unit" + std::to_string(i) + ".yaml", lone_unit(i)));
    if (i == 20) files.push_back(mixed);
  }
  const nlohmann::json in_turn = digits_of_run(files + Words{"--threads", "1"});
  CHECK(digits_of_run(files + Words{"--threads", "3"}) == in_turn);
  CHECK(digits_of_run(files + Words{"--threads", "3", "--out", folder.path("out")}) == in_turn);
}

}  // namespace
}  // namespace relsim::test
