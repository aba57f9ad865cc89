#pragma once

#include <cstdint>

#include "sim/random/stream.hpp"

namespace relsim {

/// A replication so short that it gains by making the first draws of its neighbours along with its
/// own.
class SerialReplication {
 public:
  virtual ~SerialReplication() = default;

  /// This replaces `Replication::start(series / index)`. All that follows is a pure function of
  /// the two.
  virtual void start_in_series(StreamAddress series, std::uint64_t index) = 0;
};

}  // namespace relsim
