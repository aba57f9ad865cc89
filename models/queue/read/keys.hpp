#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/input/field.hpp"

/// The readers of the entries under `sources` and `stations`.
namespace relsim::queue {

/// A law, or a plain time.
Law read_time_or_law(const Field& field);

/// The entries under `phases`, of which there must be some.
std::vector<Field> phase_entries(const Field& phases);
/// Refuses phases whose lengths are all 0.
void check_that_phases_last(const Field& phases, const std::vector<const Law*>& lengths);

/// Leaves the rank open, which depends on the other sources.
Source read_source(const Field& entry, const Names& stations);
std::int64_t read_priority(const Field& source);

Station read_station(const Field& entry, const Names& stations, const Names& sources);
/// Gives the station a law for each of the sources that reach it, if they have laws of their own,
/// and refuses the keys that do not fit those sources.
void fit_to_sources(const Field& entry, const std::vector<Source>& sources,
                    const std::vector<std::size_t>& reaching, Station& station);

}  // namespace relsim::queue
