#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/report/stored_json.hpp"
#include "sim/study/breakdown.hpp"
#include "sim/study/queue_figures.hpp"

/// A system's breakdown and the figures of queues, as JSON and back.
namespace relsim::cli {

nlohmann::ordered_json breakdown_json(const Breakdown& breakdown);
Breakdown stored_breakdown(const Stored& json);

/// Adds `stations`, `occupancy`, `delays`, `losses` and `by_phase`, as far as there are any.
void add_queue_figures(nlohmann::ordered_json& json, const QueueFigures& figures);
QueueFigures stored_queue_figures(const Stored& json);

}  // namespace relsim::cli
