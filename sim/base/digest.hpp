#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace relsim {

/// The 128-bit XXH3 hash of some bytes. It tells things apart and finds damage; it is no signature.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  static Digest of(std::string_view bytes);
  /// Returns the digest as `xxh128sum` prints it.
  [[nodiscard]] std::string hex() const;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
  friend auto operator<=>(const Digest&, const Digest&) = default;
};

}  // namespace relsim
