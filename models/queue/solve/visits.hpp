#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::queue {

/// How often the items of a source come to each station, if none is lost on the way.
struct Visits {
  std::vector<double> to;  ///< By station.
  /// How many items the source sends meanwhile: 1, or 0 if they circle for ever.
  double sent = 0;
};

/// An item that goes to a station outside the ascending `stations` counts as gone. Returns nothing
/// for a choice of stations, and where chance decides in which circle an item stays.
std::optional<Visits> visits_of(const Spec& spec, std::size_t source,
                                const std::vector<std::size_t>& stations, const Deadline& deadline);

}  // namespace relsim::queue
