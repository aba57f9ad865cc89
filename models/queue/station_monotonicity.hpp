#pragma once

#include "models/queue/parameter_roles.hpp"
#include "models/queue/spec.hpp"
#include "sim/study/monotonicity.hpp"

namespace relsim::queue {

/// These only say when items come, whatever the stations do.
constexpr Features any_arrivals{Feature::like_sources, Feature::first_arrival,
                                Feature::random_batches, Feature::source_phases, Feature::trace};

/// How a measure moves with a quantity of its own station, or of a source that sends straight
/// there. `varies_service` says whether a service time differs between the designs.
Monotonicity monotonicity_at_station(const Spec& spec, Measure measure, ParameterKind kind,
                                     bool varies_service);

}  // namespace relsim::queue
