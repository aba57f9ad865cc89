#include "sim/store/store.hpp"

#include <cmath>
#include <random>
#include <utility>

#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>

#include "sim/random/stream.hpp"
#include "sim/store/bytes.hpp"

namespace relsim {
namespace {

std::size_t bytes_in_file(const Record& record) {
  return 2 * sizeof(Digest) + 1 + sizeof(std::uint64_t) + record.value.size();
}

Digest digest_of_program() {
  namespace mapping = boost::interprocess;
  try {
    const mapping::file_mapping file("/proc/self/exe", mapping::read_only);
    const mapping::mapped_region code(file, mapping::read_only);
    return Digest::of({static_cast<const char*>(code.get_address()), code.get_size()});
  } catch (const mapping::interprocess_exception&) {
    // Then it is like no other build, and all stored work is checked before it is used.
    std::random_device chance;
    return digest_of(chance(), chance(), chance(), chance());
  }
}

/// The same program may meet a mathematics library that rounds differently.
Digest digest_of_draws() {
  constexpr int draws = 4096;
  Stream stream;
  ByteWriter writer;
  for (int i = 0; i < draws; ++i) {
    const double u = stream.uniform();
    writer(std::log(u), std::exp(u), std::pow(u, 1 + u), std::log1p(u), std::expm1(u),
           std::erfc(u));
  }
  return Digest::of(writer.take());
}

}  // namespace

Digest this_build() {
  static const Digest build = digest_of(digest_of_program(), digest_of_draws());
  return build;
}

Store::Store(Records records) : records_(std::move(records)) {
  std::erase_if(records_, [](const auto& entry) {
    return entry.second->kind == Record::Kind::memo && entry.second->build != this_build();
  });
  for (const auto& [key, record] : records_) bytes_ += bytes_in_file(*record);
}

std::shared_ptr<const Record> Store::find(const Digest& key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = records_.find(key);
  return found == records_.end() ? nullptr : found->second;
}

void Store::put(const Digest& key, Record::Kind kind, std::string value) {
  value.shrink_to_fit();
  auto record = std::make_shared<const Record>(Record{kind, this_build(), std::move(value)});
  const std::scoped_lock lock(mutex_);
  changes_[key] = record;
  bytes_ += bytes_in_file(*record);
  if (const auto old = std::exchange(records_[key], std::move(record)))
    bytes_ -= bytes_in_file(*old);
}

Records Store::take_changes() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(changes_, {});
}

Records Store::all() const {
  const std::scoped_lock lock(mutex_);
  return records_;
}

std::size_t Store::bytes() const {
  const std::scoped_lock lock(mutex_);
  return bytes_;
}

}  // namespace relsim
