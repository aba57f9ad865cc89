#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sim/random/stream.hpp"
#include "sim/store/bytes.hpp"
#include "sim/store/store.hpp"

namespace relsim {

/// What the pilot runs of one simulation found, so that neither a resumed run nor another rank
/// repeats them. Each is known by the address of its random numbers.
class Memo {
 public:
  using Findings = std::vector<std::pair<Digest, std::string>>;

  /// With no store it remembers nothing beyond its own life.
  explicit Memo(Store* store = nullptr, Digest simulation = {})
      : store_(store), simulation_(simulation) {}

  template <class Pilot>
  auto recall(StreamAddress address, const Pilot& pilot) -> decltype(pilot()) {
    const Digest key = digest_of(Record::Kind::memo, simulation_, address.word(0));
    if (const auto known = store_ != nullptr ? store_->find(key) : nullptr) {
      findings_.emplace_back(key, known->value);
      return from_bytes<decltype(pilot())>(known->value);
    }
    auto found = pilot();
    findings_.emplace_back(key, to_bytes(found));
    if (store_ != nullptr) store_->put(key, Record::Kind::memo, findings_.back().second);
    return found;
  }

  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  Store* store_;
  Digest simulation_;
  Findings findings_;
};

}  // namespace relsim
