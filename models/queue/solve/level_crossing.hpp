#pragma once

#include <cstdint>

#include "models/queue/solve/counts.hpp"
#include "sim/random/law.hpp"

namespace relsim::queue {

/// The long-run law of the items in an M/G/1 queue with this many waiting places, at any load.
///
/// Seen at departures, the queue steps down across each level as often as it jumps up across it.
/// This balance gives each probability from those below it, and the share of time full from the
/// expected overflow, all as sums of positive terms.
Counts single_server_items(const Law& service, double arrival_rate, std::int64_t places,
                           const Deadline& deadline);

}  // namespace relsim::queue
