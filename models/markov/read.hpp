#pragma once

#include "models/markov/spec.hpp"
#include "sim/input/field.hpp"

namespace relsim::markov {

/// The graph and its rewards, with no measures yet.
Spec read_spec(const Fields& scenario);

/// A level holds a number for every state, so a large chain can have only so many.
void check_room_for_levels(const Spec& spec, std::size_t more, const Place& place);

}  // namespace relsim::markov
