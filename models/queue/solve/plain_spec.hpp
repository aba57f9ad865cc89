#pragma once

#include <optional>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// Whether all items that can get to the station have one size.
bool has_one_size(const Spec& spec, const Station& station);

/// A network with the same long run and fewer features, so that more formulas apply: a `capacity`
/// for items of one size becomes `places`, and keys that have no effect go. Returns nothing if
/// there is nothing to simplify.
std::optional<Spec> with_fewer_features(const Spec& spec);

}  // namespace relsim::queue
