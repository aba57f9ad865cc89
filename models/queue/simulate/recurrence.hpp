#pragma once

#include <optional>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

/// Whether nothing is left to chance, and no queue grows without end.
bool may_repeat_itself(const Spec& spec);

/// Runs a deterministic network on until its state recurs, by Brent's method. Returns the period,
/// which is just what the tallies then cover, or nothing if that would take too long.
std::optional<double> run_to_recurrence(const Spec& spec, Network& network,
                                        const Deadline& deadline);

}  // namespace relsim::queue
