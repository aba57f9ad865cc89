#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "sim/run/checkpoint_log.hpp"

namespace relsim {

inline constexpr int coordinating_rank = 0;

/// What the coordinator and its helpers say to each other.
struct Message {
  enum class Kind : std::uint8_t {
    // The coordinator sends these.
    start,  ///< Start `number` threads, or as many as fit if it is 0. `text` is its build.
    job,    ///< `text` is a Job.
    task,   ///< Compute block `number`. Each task gets one `done`.
    drop,   ///< The job's blocks are no longer wanted.
    quit,
    // A helper sends these.
    ready,        ///< It has `number` threads.
    done,         ///< It returns block `number`, or has failed to compute it.
    complaint,    ///< `text` says why it cannot help.
    interrupted,  ///< It has received signal `number`.
  };

  Kind kind = Kind::quit;
  std::uint64_t job = 0;
  std::uint64_t number = 0;
  std::string text;
  std::optional<ReplicationBlock> block;
};

template <>
inline constexpr int member_count<Message> = 5;

/// How long to sleep before asking a link again. MPI's own waiting would keep a core busy.
class PollingPause {
 public:
  std::chrono::microseconds after(bool was_busy) {
    constexpr int shortest = 50;
    constexpr int longest = 2000;
    microseconds_ = was_busy ? 0 : std::clamp(2 * microseconds_, shortest, longest);
    return std::chrono::microseconds(microseconds_);
  }

 private:
  int microseconds_ = 0;
};

}  // namespace relsim
