#pragma once

#include <string>
#include <string_view>

#include "sim/store/bytes.hpp"
#include "sim/store/store.hpp"

/// A checkpoint file is a header and a row of frames. Each frame is one checkpoint: the records
/// that changed since the frame before, under one checksum.
namespace relsim {

inline constexpr int checkpoint_format = 1;

struct Checkpoint {
  enum class State {
    whole,
    damaged,  ///< The records are those of the frames before the damage.
    newer,    ///< It has a format that this version does not know.
  };

  State state = State::whole;
  Records records;
};

/// Takes any bytes at all, and never throws for what they hold. A fuzzer gets past the checksums by
/// passing `checkpoint_header() + sealed_frame(bytes)`.
Checkpoint read_checkpoint(std::string_view bytes);

std::string checkpoint_header();
std::string checkpoint_frame(const Records& records);
/// The checksum, the length and the content.
std::string sealed_frame(std::string_view content);

template <>
inline constexpr int member_count<ScenarioRecord> = 2;

}  // namespace relsim
