#pragma once

#include "models/queue/spec.hpp"

/// Whether the items of one source get into a station in the long run. Waits are means over
/// admitted items, so without any they do not exist. Between "never" and "surely" lie networks
/// whose layout does not decide it.
namespace relsim::queue {

/// Whether every way from the source to the station is barred.
bool never_arrives(const Spec& spec, std::size_t source, std::size_t station);

/// Whether all items that come, or all of one source's, are larger than the station's `capacity`.
bool never_fits(const Spec& spec, const Station& station, std::optional<std::size_t> source);

/// Whether sources that are written earlier fill the source's station at each of its instants.
bool is_crowded_out(const Spec& spec, std::size_t source);

/// Whether the layout shows that a positive share of the source's items is admitted. It never
/// does for a model that `has_item_features`.
bool is_surely_admitted(const Spec& spec, std::size_t source, std::size_t station);

}  // namespace relsim::queue
