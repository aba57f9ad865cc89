#include "sim/store/checkpoint.hpp"

#include <algorithm>

#include "sim/store/snapshot.hpp"
#include "tests/fuzz/attempt.hpp"

namespace relsim::fuzz {
namespace {

std::string sound_snapshot() {
  Sample sample{{{1, 2.5}, {Histogram()}}, 1, 1};
  sample.sums.histograms[0].add(3);
  Snapshot snapshot{{.blocks = 2, .replications = 2, .events = 9}};
  snapshot.totals.tally.add(sample);
  snapshot.totals.tally.add(sample);
  return to_bytes(snapshot);
}

/// Chance would not find a snapshot whose lengths fit one another, so the input changes a sound
/// one.
std::string changed_snapshot(std::string_view changes) {
  static const std::string sound = sound_snapshot();
  std::string bytes = sound;
  bytes.resize(std::max(bytes.size(), changes.size()));
  for (std::size_t i = 0; i < changes.size(); ++i)
    bytes[i] = static_cast<char>(bytes[i] ^ changes[i]);
  return bytes;
}

void read_and_store_again(std::string_view file) {
  const Records records = read_checkpoint(file).records;
  const Checkpoint again = read_checkpoint(checkpoint_header() + checkpoint_frame(records));
  require(again.state == Checkpoint::State::whole && again.records.size() == records.size(),
          "records that were read do not survive being stored");
}

}  // namespace
}  // namespace relsim::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace relsim;
  const std::string bytes(data, size);
  const Record snapshot{Record::Kind::snapshot, {}, fuzz::changed_snapshot(bytes)};
  fuzz::read_and_store_again(bytes);
  fuzz::read_and_store_again(checkpoint_header() + bytes);
  fuzz::read_and_store_again(checkpoint_header() + sealed_frame(bytes));
  fuzz::read_and_store_again(
      checkpoint_header() +
      checkpoint_frame({{Digest(), std::make_shared<const Record>(snapshot)}}));
  return 0;
}
