#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/base/deadline.hpp"

namespace relsim::cli {

struct Filtered {
  enum class End { finished, not_started, out_of_time };

  End end = End::finished;
  std::string output;  ///< This is what the program wrote until it ended.
};

/// Runs a program from PATH, with no shell, on this input. It is killed at the deadline.
Filtered filter_through(std::vector<std::string> words, std::string_view input,
                        const Deadline& deadline);

}  // namespace relsim::cli
