#pragma once

#include "models/markov/spec.hpp"
#include "sim/input/field.hpp"

namespace relsim::markov {

/// The graph and its rewards, with no measures yet.
Spec read_spec(const Fields& scenario);

}  // namespace relsim::markov
