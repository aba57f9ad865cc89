#pragma once

#include <memory>

#include "models/markov/spec.hpp"
#include "sim/rare/path.hpp"

namespace relsim::markov {

/// Null if the measure, which is `spec.measures[index]`, has none. The spec must outlive it.
std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec, std::size_t index);

}  // namespace relsim::markov
