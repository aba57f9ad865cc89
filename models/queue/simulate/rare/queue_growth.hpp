#pragma once

#include "models/queue/spec.hpp"

/// How a long queue builds up at a station, from the spec alone.
namespace relsim::queue {

/// Whether a source sends batches, and seldom beside the other arrivals at its station.
bool is_rare_batch(const Source& source, const Station& station);

double decay_by_load(const Station& station);

/// The variance of the number of arrivals, per unit of time. Routed items count as Poisson.
double arrival_variance(const Spec& spec, const Station& station);

/// Lundberg's exponent, in items, where a queue climbs by jumps: batches, and the arrivals during
/// long services and repairs. A jump of more than `max_items` has no more effect than one of so
/// many, which keeps the exponent above 0 for any tail.
double decay_by_jumps(const Spec& spec, const Station& station, double max_items, double limit);

/// On the likeliest way to a long wait, services are slow and arrivals quick, and they meet in
/// between: nearer to whichever varies less.
double turn_of(const Spec& spec, const Station& station);

}  // namespace relsim::queue
