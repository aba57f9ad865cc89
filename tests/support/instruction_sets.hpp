#pragma once

#include <functional>

#include "sim/simd/instruction_set.hpp"

namespace relsim::test {

/// Calls `check` with each instruction set of this processor in use.
inline void on_each_instruction_set(const std::function<void(simd::InstructionSet)>& check) {
  const simd::InstructionSet before = simd::in_use();
  for (const simd::InstructionSet set : simd::available()) {
    simd::use(set);
    check(set);
  }
  simd::use(before);
}

}  // namespace relsim::test
