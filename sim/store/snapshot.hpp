#pragma once

#include <cstdint>

#include "sim/stats/tally.hpp"
#include "sim/store/bytes.hpp"

namespace relsim {

/// The sum of an experiment's first blocks.
struct RunningTotals {
  Tally tally;
  std::uint64_t blocks = 0;
  std::uint64_t replications = 0;
  std::uint64_t events = 0;
};

/// The running totals as they are stored.
struct Snapshot {
  RunningTotals totals;
  /// A run's rule was met here. If not, it is as far as the run had come.
  bool is_stop = false;
  double precision = 0;  ///< The run asked for this precision and this confidence.
  double confidence = 0;
  /// Another build shows that it behaves alike by computing these two again.
  Digest first_block;
  Digest last_block;
};

/// Throws Malformed unless the parts of the tally fit one another.
Snapshot read_snapshot(std::string_view bytes);

void write_to(ByteWriter& writer, const Histogram& histogram);
void read_from(ByteReader& reader, Histogram& histogram);

// These are the checkpoint format: to change one, add a format and go on reading this one.
template <>
inline constexpr int member_count<Histogram::Bin> = 3;
template <>
inline constexpr int member_count<Observations> = 2;
template <>
inline constexpr int member_count<Sample> = 3;
template <>
inline constexpr int member_count<Tally> = 3;
template <>
inline constexpr int member_count<RunningTotals> = 4;
template <>
inline constexpr int member_count<Snapshot> = 6;

}  // namespace relsim
