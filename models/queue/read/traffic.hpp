#pragma once

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// Fills in each station's `traffic`: what flows in is what the sources send and the feeders pass
/// on, and a station passes on what it gets, or all that it can serve if that is less.
void solve_traffic_equations(Spec& spec);

/// The same for a model that `has_item_features`, source by source. It also mixes the `service` of
/// a station whose sources have laws of their own.
void solve_traffic_by_source(Spec& spec);

/// The load up to this rank if the station kept up, and so fed back to itself all that it should.
double nominal_load(const Spec& spec, std::size_t station, std::size_t rank);

}  // namespace relsim::queue
