#pragma once

#include <cstdint>
#include <span>

#include "sim/random/law.hpp"
#include "sim/random/stream.hpp"
#include "sim/simd/instruction_set.hpp"

namespace relsim {

/// Makes an attempt at a draw for each element of `values`, which are one or fill registers.
/// Returns how many succeeded; those are at the front.
///
/// Each attempt takes a fixed number of words, and `words` is moved past them. So the draws are the
/// same however they are cut into batches.
using BatchSampler = std::size_t (*)(const Law& law, simd::InstructionSet set, SplitMix64& words,
                                     std::span<double> values);

/// Null for a mixture, which is drawn through its components.
BatchSampler batch_sampler(const Law& law);

}  // namespace relsim
