#include "sim/store/checkpoint.hpp"

#include <charconv>

#include "sim/store/snapshot.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Record> = 3;

namespace {

constexpr std::string_view checkpoint_magic = "relsim checkpoint ";

bool is_newer_checkpoint(std::string_view bytes) {
  if (!bytes.starts_with(checkpoint_magic)) return false;
  const char* const end = bytes.data() + bytes.size();
  int format = 0;
  const char* after = std::from_chars(bytes.data() + checkpoint_magic.size(), end, format).ptr;
  return format > checkpoint_format && after != end && *after == '\n';
}

void check_record(const Record& record) {
  if (record.kind == Record::Kind::snapshot) {
    read_snapshot(record.value);
  } else if (record.kind == Record::Kind::scenario) {
    from_bytes<ScenarioRecord>(record.value);
  } else if (record.kind != Record::Kind::memo) {
    throw Malformed();
  }
}

Records read_frame(ByteReader& file) {
  Digest checksum;
  std::string_view content;
  file(checksum, content);
  if (Digest::of(content) != checksum) throw Malformed();
  Records records;
  for (ByteReader frame(content); !frame.at_end();) {
    Digest key;
    Record record;
    frame(key, record);
    check_record(record);
    records[key] = std::make_shared<const Record>(std::move(record));
  }
  return records;
}

}  // namespace

Checkpoint read_checkpoint(std::string_view bytes) {
  if (is_newer_checkpoint(bytes)) return {Checkpoint::State::newer};
  const std::string header = checkpoint_header();
  if (!bytes.starts_with(header)) return {Checkpoint::State::damaged};
  Checkpoint checkpoint;
  try {
    ByteReader file(bytes.substr(header.size()));
    do {
      for (auto& [key, record] : read_frame(file)) checkpoint.records[key] = std::move(record);
    } while (!file.at_end());
  } catch (const Malformed&) {
    checkpoint.state = Checkpoint::State::damaged;
  }
  return checkpoint;
}

std::string checkpoint_header() {
  return std::string(checkpoint_magic) + std::to_string(checkpoint_format) + "\n";
}

std::string checkpoint_frame(const Records& records) {
  ByteWriter content;
  for (const auto& [key, record] : records) content(key, *record);
  return sealed_frame(content.take());
}

std::string sealed_frame(std::string_view content) {
  return to_bytes(Digest::of(content), content);
}

}  // namespace relsim
