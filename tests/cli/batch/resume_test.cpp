#include <csignal>
#include <filesystem>

#include <catch2/catch.hpp>

#include "sim/base/deadline.hpp"
#include "sim/random/stream.hpp"
#include "sim/store/checkpoint.hpp"
#include "sim/store/snapshot.hpp"
#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

/// Time enough to take up stored work, and none to compute.
const Words no_time{"--max-time", "1ns", "--no-exact"};

/// A scenario with a folder to run it into.
struct StoredRun {
  ScratchFolder folder;
  std::string file = folder.write("counter.yaml", busy_counter("3%"));
  std::string out = folder.path("out");
  std::string checkpoint = out + "/checkpoint";

  Outcome run(const Words& flags = {}) const {
    return run_program(Words{"run", file, "--out", out} + flags);
  }
  [[nodiscard]] nlohmann::json points() const {
    return digits_in(read_file(out + "/result.json"))[0]["points"];
  }
  [[nodiscard]] nlohmann::json unbroken(const Words& flags = {}) const {
    return digits_of_run(Words{file} + flags)[0]["points"];
  }

  /// As if another build had written the checkpoint.
  void disown(const std::function<void(Snapshot&)>& change) const {
    Records records = read_checkpoint(read_file(checkpoint)).records;
    for (auto& [key, record] : records) {
      Record other{record->kind, Digest{1, 2}, record->value};
      if (other.kind == Record::Kind::snapshot) {
        Snapshot snapshot = read_snapshot(other.value);
        change(snapshot);
        other.value = to_bytes(snapshot);
      }
      record = std::make_shared<const Record>(other);
    }
    folder.write("out/checkpoint", checkpoint_header() + checkpoint_frame(records));
  }
};

TEST_CASE("A batch that is killed at 20 random moments ends with the digits of an unbroken run",
          "[night]") {
  const ScratchFolder folder;
  const std::string batch = write_mixed_batch(folder);
  const double start = wall_seconds();
  const nlohmann::json unbroken = digits_of_run({batch});
  const double longest_life = (wall_seconds() - start) / 5;
  REQUIRE_THAT(unbroken.dump(), Contains("statistical") && Contains("splitting"));

  const std::string out = folder.path("out");
  const Words command{"run", batch, "--out", out, "--checkpoint-every", "5ms"};
  Stream moments(StreamAddress(20));
  int gains = 0;
  for (int kills = 0; kills < 20;) {
    const std::uint64_t before = blocks_stored(out);
    Process process(relsim_command(command));
    pause_for(longest_life * moments.uniform());
    process.send(SIGKILL);
    if (const Outcome outcome = process.wait(); outcome.status == -SIGKILL) {
      ++kills;
      gains += blocks_stored(out) > before ? 1 : 0;
    } else {
      REQUIRE(outcome.status == 0);
      CHECK(digits_in(read_file(out + "/result.json")) == unbroken);
      fs::remove_all(out);
    }
  }
  CHECK(gains >= 3);
  REQUIRE(run_program(command).status == 0);
  CHECK(digits_in(read_file(out + "/result.json")) == unbroken);
  for (const char* name : {"/result.csv", "/report.html", "/summary.txt"})
    CHECK(fs::file_size(out + name) > 0);
}

TEST_CASE_METHOD(StoredRun, "A tighter precision builds on the stored work", "[night]") {
  const Words tighter{"--precision", "1%"};
  REQUIRE(run().status == 0);
  const nlohmann::json coarse = points();
  CHECK(run(tighter + no_time).status == 3);
  CHECK(points()[0]["effort"] == coarse[0]["effort"]);
  REQUIRE(run(tighter).status == 0);
  CHECK(points() == unbroken(tighter));
  CHECK(points()[0]["events"] > coarse[0]["events"]);
  REQUIRE(run().status == 0);
  CHECK(points() == coarse);
}

TEST_CASE_METHOD(StoredRun, "More time adds to the stored work, and a looser goal needs none",
                 "[night]") {
  const Words endless{"--precision", "0.0001%", "--max-time", "0.25s"};
  REQUIRE(run(endless).status == 3);
  const nlohmann::json first = points()[0];
  REQUIRE(run(endless).status == 3);
  const nlohmann::json second = points()[0];
  CHECK(second["events"] > first["events"]);

  REQUIRE(run(no_time + Words{"--precision", "20%", "--confidence", "0.999"}).status == 0);
  const nlohmann::json before = second["measures"][0]["estimate"];
  const nlohmann::json after = points()[0]["measures"][0]["estimate"];
  CHECK(after["value"] == before["value"]);
  CHECK(after["low"] < before["low"]);
  CHECK(after["high"] > before["high"]);
}

TEST_CASE_METHOD(StoredRun, "An edited scenario is never mixed with stored work", "[night]") {
  const std::string model =
      "model: queue\nsources: {in: {every: {law: empirical, file: gaps.csv}, to: b}}\n"
      "measure: [b.loss]\nrun: {precision: 5%}\n"
      "stations: {b: {service: {law: exponential, mean: 1}, places: ";
  folder.write("gaps.csv", "time\n1\n2\n");
  folder.write("counter.yaml", model + "2}}\n");
  REQUIRE(run().status == 0);
  const nlohmann::json first = points();

  folder.write("counter.yaml", "title: Renamed  # and explained\n" + model + "  2 }}\n");
  const Outcome retitled = run(no_time);
  CHECK(retitled.status == 0);
  CHECK_THAT(retitled.err, !Contains("has changed"));

  const auto [name, text] = GENERATE_COPY(table<std::string, std::string>(
      {{"counter.yaml", model + "1}}\n"}, {"gaps.csv", "time\n1\n1.5\n"}}));
  folder.write(name, text);
  CHECK_THAT(run().err, Contains("counter.yaml has changed"));
  CHECK(points() == unbroken());
  CHECK(points() != first);
  REQUIRE(run({"--seed", "2"}).status == 0);
  CHECK(points() == unbroken({"--seed", "2"}));
}

TEST_CASE_METHOD(StoredRun, "A damaged checkpoint falls back on the one before", "[night]") {
  REQUIRE(run().status == 0);
  const nlohmann::json earlier = points()[0]["effort"];
  const std::string before = read_file(checkpoint);
  const Words tighter{"--precision", "1.5%"};
  REQUIRE(run(tighter).status == 0);
  std::string bytes = read_file(checkpoint);

  SECTION("cut short") { bytes.resize(bytes.size() - 100); }
  SECTION("with one bit wrong") { bytes[bytes.size() - 100] ^= 1; }
  SECTION("empty, beside an older file") {
    bytes.clear();
    folder.write("out/checkpoint.previous", before);
  }
  folder.write("out/checkpoint", bytes);
  CHECK_THAT(run(tighter + no_time).err, Contains("going on from the checkpoint before"));
  CHECK(points()[0]["effort"] == earlier);
  CHECK_THAT(run(tighter).err, !Contains("damaged"));
  CHECK(points() == unbroken(tighter));
}

TEST_CASE_METHOD(StoredRun, "A checkpoint of a later format is left as it is", "[night]") {
  fs::create_directory(out);
  folder.write("out/checkpoint", "relsim checkpoint 2\nwho knows");
  const Outcome outcome = run();
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("a later version"));
  CHECK(read_file(checkpoint) == "relsim checkpoint 2\nwho knows");
}

TEST_CASE_METHOD(StoredRun, "The work of another build is used only if this one behaves alike",
                 "[night]") {
  REQUIRE(run().status == 0);
  const nlohmann::json honest = points();
  // A count that no run would give shows whether the snapshot was used.
  SECTION("alike") {
    disown([](Snapshot& snapshot) { snapshot.totals.events = 7; });
    CHECK_THAT(run().err, !Contains("computed anew"));
    CHECK(points()[0]["events"] == 7);
  }
  SECTION("unlike") {
    const auto block = GENERATE(&Snapshot::first_block, &Snapshot::last_block);
    disown([&](Snapshot& snapshot) {
      snapshot.totals.events = 7;
      ++(snapshot.*block).low;
    });
    CHECK_THAT(run().err, Contains("computed anew"));
    CHECK(points() == honest);
  }
}

TEST_CASE_METHOD(StoredRun, "The memos of another build are never read, whatever their layout",
                 "[night]") {
  REQUIRE(run().status == 0);
  const nlohmann::json honest = points();
  Records records = read_checkpoint(read_file(checkpoint)).records;
  int memos = 0;
  for (auto& [key, record] : records) {
    if (record->kind != Record::Kind::memo) continue;
    record = std::make_shared<const Record>(Record{record->kind, Digest{1, 2}, "another layout"});
    ++memos;
  }
  REQUIRE(memos > 0);
  folder.write("out/checkpoint", checkpoint_header() + checkpoint_frame(records));
  const Outcome outcome = run();
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, !Contains("damaged"));
  CHECK(points() == honest);
}

}  // namespace
}  // namespace relsim::test
