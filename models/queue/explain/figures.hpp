#pragma once

#include "models/queue/explain/probe.hpp"

/// The steps of a queue's explanation. Each adds what it finds, and says what it leaves out.
namespace relsim::queue {

/// Adds each station's load, marks the bottleneck, and draws the network.
void add_loads(Explanation& explanation, Probe& probe, bool draws_any_size);
/// Adds the occupancy and the delays at these stations, and the delays from end to end.
void add_distributions(Explanation& explanation, Probe& probe,
                       const std::vector<std::size_t>& stations);
void add_loss_curve(Explanation& explanation, Probe& probe, std::size_t index);
void add_phase_table(Explanation& explanation, Probe& probe, std::size_t index);

}  // namespace relsim::queue
