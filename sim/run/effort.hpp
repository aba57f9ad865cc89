#pragma once

#include <cstddef>
#include <cstdint>

namespace relsim {

/// How far one experiment ran. Running as many blocks again gives the same digits.
struct Effort {
  std::size_t measure = 0;  ///< The first of those that it estimates.
  std::uint64_t blocks = 0;
  std::uint64_t replications = 0;
  std::uint64_t events = 0;
  bool is_makeshift = false;  ///< Whether it is a short plain run that stood in for the pilots.
};

}  // namespace relsim
