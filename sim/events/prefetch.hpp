#pragma once

#include <cstddef>

namespace relsim {

/// Starts to bring an object, or its first bytes, into the cache. It changes no result.
template <class Object>
[[gnu::always_inline]] inline void prefetch(const Object& object,
                                            std::size_t bytes = sizeof(Object)) {
  constexpr std::size_t cache_line = 64;
  const auto* const first = reinterpret_cast<const char*>(&object);
#pragma GCC unroll 8
  for (std::size_t at = 0; at < bytes; at += cache_line) __builtin_prefetch(first + at);
  if (bytes > alignof(Object)) __builtin_prefetch(first + bytes - 1);
}

}  // namespace relsim
