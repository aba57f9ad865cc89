#pragma once

#include <cstddef>
#include <type_traits>

#include "sim/simd/instruction_set.hpp"

/// Loops are written once, as plain arithmetic without branches, and the compiler vectorises a copy
/// for each instruction set. Every copy does the same IEEE operations on each element, so all give
/// the same digits. A file that includes this is listed in CMakeLists.txt for the flags that it
/// needs.
namespace relsim::simd {

/// Calls `step` with 0 to Count - 1. No call may depend on another.
template <std::size_t Count, class Step>
void for_each_lane(const Step& step) {
#pragma omp simd
  for (std::size_t lane = 0; lane < Count; ++lane) step(lane);
}

template <InstructionSet Set>
using Width = std::integral_constant<std::size_t, width_of(Set)>;

#ifdef __x86_64__
template <class Work>
[[gnu::target("avx512f,avx512dq"), gnu::flatten]] void run_with_avx512(const Work& work) {
  work(Width<InstructionSet::avx512>());
}

template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Work& work) {
  work(Width<InstructionSet::avx2>());
}
#endif

template <class Work>
[[gnu::flatten, gnu::noinline]] void run_portably(const Work& work) {
  work(Width<InstructionSet::portable>());
}

/// Calls `work` with the width of a register, compiled for `set` with all that it calls inlined.
template <class Work>
void run([[maybe_unused]] InstructionSet set, const Work& work) {
#ifdef __x86_64__
  if (set == InstructionSet::avx512) return run_with_avx512(work);
  if (set == InstructionSet::avx2) return run_with_avx2(work);
#endif
  run_portably(work);
}

}  // namespace relsim::simd
