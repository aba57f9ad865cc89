#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "sim/base/digest.hpp"

namespace relsim {

/// One piece of finished work. It is true by itself, so any mixture of records may be used.
struct Record {
  /// The numbers are those of the checkpoint format.
  enum class Kind : std::uint8_t {
    snapshot = 0,  ///< A Snapshot. Another build may use it after checking it.
    memo = 1,      ///< A pilot run or an exact solution, for the build that wrote it alone.
    scenario = 2,  ///< A ScenarioRecord.
  };

  Kind kind = Kind::memo;
  Digest build;
  std::string value;
};

/// A record's key is the digest of all that decides its value.
using Records = std::map<Digest, std::shared_ptr<const Record>>;

/// What tells that a scenario has changed, and whose turn it is.
struct ScenarioRecord {
  Digest model;
  std::uint64_t turns = 0;
};

/// The fingerprint of this program: of its code, and of numbers drawn with this machine's
/// libraries.
Digest this_build();

/// The finished work of a run, in memory. Any thread may use it.
class Store {
 public:
  /// The memos of other builds are dropped.
  explicit Store(Records records = {});

  /// Returns null if there is none.
  [[nodiscard]] std::shared_ptr<const Record> find(const Digest& key) const;
  void put(const Digest& key, Record::Kind kind, std::string value);

  /// What was put since the last call.
  Records take_changes();
  [[nodiscard]] Records all() const;
  /// About what `all` takes in a file.
  [[nodiscard]] std::size_t bytes() const;

 private:
  mutable std::mutex mutex_;
  Records records_;
  Records changes_;
  std::size_t bytes_ = 0;
};

}  // namespace relsim
