#pragma once

#include "models/queue/spec.hpp"

/// Whether the items of one source get into a station in the long run. Waits are means over
/// admitted items, so without any they do not exist. Between "never" and "surely" lie networks
/// whose layout does not decide it.
namespace relsim::queue {

/// Whether every way from the source to the station is barred.
bool never_arrives(const Spec& spec, std::size_t source, std::size_t station);

/// Whether sources that are written earlier fill the source's station at each of its instants.
bool is_crowded_out(const Spec& spec, std::size_t source);

/// Whether the layout shows that a positive share of the source's items is admitted.
bool is_surely_admitted(const Spec& spec, std::size_t source, std::size_t station);

}  // namespace relsim::queue
