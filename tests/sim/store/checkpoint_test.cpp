#include "sim/store/checkpoint.hpp"

#include <catch2/catch.hpp>

#include "sim/random/stream.hpp"
#include "sim/store/snapshot.hpp"

namespace relsim {
namespace {

std::string snapshot_of_blocks(std::uint64_t blocks) {
  Snapshot snapshot{.totals = {.blocks = blocks}};
  Stream stream;
  for (std::uint64_t block = 0; block < blocks; ++block) {
    Sample sample{{{stream.uniform(), 1}, {Histogram()}}, 1, 2};
    for (const double value : {0.0, 1 + stream.uniform() / 1e4})
      sample.sums.histograms[0].add(value, 0.1);
    snapshot.totals.tally.add(sample);
  }
  return to_bytes(snapshot);
}

Records one_snapshot(std::uint64_t blocks) {
  return {{Digest{1, 1}, std::make_shared<const Record>(
                             Record{Record::Kind::snapshot, {}, snapshot_of_blocks(blocks)})}};
}

TEST_CASE("A snapshot reads back bit for bit, and its histograms keep their bins", "[store]") {
  const std::string bytes = snapshot_of_blocks(300);
  const Snapshot snapshot = read_snapshot(bytes);
  CHECK(to_bytes(snapshot) == bytes);
  const Tally& tally = snapshot.totals.tally;
  CHECK(tally.histograms[0].bin_of(1.7) == Histogram().bin_of(1.7));
  CHECK(tally.sections[0].sums.histograms[0].bin_of(1.7) < Histogram().bin_of(1.7));
  CHECK(tally.histograms[0].ascending()[1].least < tally.histograms[0].ascending()[1].most);
}

TEST_CASE("Wherever a checkpoint is cut or changed, the frames before it are read", "[store]") {
  const std::string first = checkpoint_header() + checkpoint_frame(one_snapshot(1));
  const std::string whole = first + checkpoint_frame(one_snapshot(2));
  CHECK(read_checkpoint(whole).state == Checkpoint::State::whole);
  CHECK(read_checkpoint(whole).records.begin()->second->value == snapshot_of_blocks(2));
  for (std::size_t place = 0; place < whole.size(); ++place) {
    std::string changed = whole;
    changed[place] ^= 0x40;
    for (const std::string& bytes : {whole.substr(0, place), changed}) {
      const Checkpoint found = read_checkpoint(bytes);
      REQUIRE((found.state == Checkpoint::State::damaged) == (bytes != first));
      REQUIRE(found.records.size() == (place >= first.size() ? 1 : 0));
      if (!found.records.empty())
        REQUIRE(found.records.begin()->second->value == snapshot_of_blocks(1));
    }
  }
}

TEST_CASE("A length under a right checksum is still not trusted", "[store]") {
  const std::string endless_list = to_bytes(~std::uint64_t{0});
  const std::string no_sections = to_bytes(Snapshot{.totals = {{.samples = 5}, 5}});
  for (const std::string& value : {endless_list, no_sections}) {
    const std::string frame =
        sealed_frame(to_bytes(Digest(), Record::Kind::snapshot, Digest(), value));
    CHECK(read_checkpoint(checkpoint_header() + frame).state == Checkpoint::State::damaged);
  }
}

}  // namespace
}  // namespace relsim
