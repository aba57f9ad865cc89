#pragma once

#include <vector>

#include "models/queue/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

/// The experiments that estimate `measures[i]` for each i in `wanted`. The spec must outlive them.
std::vector<Experiment> plan_experiments(const Spec& spec, const std::vector<Measure>& measures,
                                         const std::vector<std::size_t>& wanted);

/// Whether the measure is the time to a loss that a deterministic model is seen never to have.
bool never_comes(const Spec& spec, const Measure& measure);

/// Whether a run must meet the rare long services and breakdowns by itself, or forces them.
enum class RareUpsets { met, forced };

/// About the time in which the slowest station that bears on the measures forgets its start.
double relaxation_time(const Spec& spec, const std::vector<Measure>& measures, RareUpsets upsets);

/// The traffic equations cannot tell how much is lost upstream. Where it depends on that whether a
/// station is overloaded, this gives a copy of the spec with what a short trial run sees in place
/// of their upper bound. It may throw OutOfTime.
std::optional<Spec> refine_traffic(const Spec& spec, const Deadline& deadline);

}  // namespace relsim::queue
