#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace relsim {

class Law;
class SplitMix64;

/// Boost.Random's `taus88`, L'Ecuyer's combined Tausworthe generator, giving 64 bits at a time. It
/// is small and quick to seed, as an engine for each purpose of each replication must be. Its state
/// is kept as plain words, so that few files need Boost's headers.
class BoostEngine {
 public:
  using State = std::array<std::uint32_t, 3>;

  /// Makes a placeholder, which must not be drawn from.
  BoostEngine() = default;
  explicit BoostEngine(SplitMix64 seeds);

  std::uint64_t operator()();
  /// Draws each value from Boost.Random's distribution for the law.
  void fill(const Law& law, std::span<double> values);

 private:
  State state_{};
};

}  // namespace relsim
