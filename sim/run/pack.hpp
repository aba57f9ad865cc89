#pragma once

#include <array>
#include <cstdint>

#include "sim/base/deadline.hpp"
#include "sim/random/stream.hpp"
#include "sim/stats/tally.hpp"

namespace relsim {

/// Independent long-run replications that go side by side in SIMD lanes. The calls mean what those
/// of a `Replication` do.
class Pack {
 public:
  /// The same on every processor, so that the digits are.
  static constexpr std::size_t lanes = 16;
  using PerLane = std::array<double, lanes>;

  virtual ~Pack() = default;

  virtual void start(StreamAddress address) = 0;
  virtual void advance(const PerLane& durations, const Deadline& deadline) = 0;
  virtual void collect(std::size_t lane, Observations& sums) = 0;
  /// Returns the events of all lanes together.
  [[nodiscard]] virtual std::uint64_t events() const = 0;
};

}  // namespace relsim
