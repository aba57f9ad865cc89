#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace relsim::simd {

enum class InstructionSet : std::uint8_t { portable, avx2, avx512 };

std::string_view name_of(InstructionSet set);

/// Returns the instruction sets that this processor can run, the widest last.
std::vector<InstructionSet> available();

/// The widest available, but none wider than the environment variable RELSIM_SIMD names.
InstructionSet in_use();
/// For tests: objects made from now on use this set, which must be available.
void use(InstructionSet set);

/// The doubles in a register.
constexpr std::size_t width_of(InstructionSet set) {
  return std::size_t{2} << static_cast<int>(set);
}
inline constexpr std::size_t greatest_width = width_of(InstructionSet::avx512);

}  // namespace relsim::simd
