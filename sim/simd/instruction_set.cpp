#include "sim/simd/instruction_set.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>

#include <fmt/core.h>

#include "sim/base/error.hpp"

namespace relsim::simd {
namespace {

constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};

InstructionSet widest_allowed() {
  const InstructionSet widest = available().back();
  const char* const limit = std::getenv("RELSIM_SIMD");
  if (limit == nullptr || *limit == '\0') return widest;
  const auto* const named = std::find(names.begin(), names.end(), limit);
  if (named == names.end()) {
    throw InputError(
        Place::of("RELSIM_SIMD"),
        fmt::format("`{}` is not an instruction set; use `portable`, `avx2` or `avx512`", limit));
  }
  return std::min(widest, static_cast<InstructionSet>(named - names.begin()));
}

std::atomic<InstructionSet>& choice() {
  static std::atomic<InstructionSet> set = widest_allowed();
  return set;
}

}  // namespace

std::string_view name_of(InstructionSet set) { return names.at(static_cast<std::size_t>(set)); }

std::vector<InstructionSet> available() {
  std::vector<InstructionSet> sets{InstructionSet::portable};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back(InstructionSet::avx512);
  }
#endif
  return sets;
}

InstructionSet in_use() { return choice().load(std::memory_order_relaxed); }

void use(InstructionSet set) { choice() = set; }

}  // namespace relsim::simd
