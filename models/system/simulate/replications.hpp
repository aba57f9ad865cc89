#pragma once

#include <memory>
#include <vector>

#include "models/system/simulate/monitors.hpp"

/// The three ways to observe a system. The layout and the observables must outlive the result.
namespace relsim::system {

/// Whether chance decides at the start which units are sound.
bool has_unsound_units(const Spec& spec);

/// Each observable's column gets its integral or its count.
std::unique_ptr<Replication> make_long_run(const Layout& layout,
                                           const std::vector<Observable>& observables);

/// From time 0 to the last observable's time. Each column gets its observable's reading at its own
/// time.
std::unique_ptr<Replication> make_mission(const Layout& layout,
                                          const std::vector<Observable>& observables);

/// From time 0 to the first failure of the measure's subject. Column 0 gets that time and column 1
/// its square; so does the histogram, if there is one.
std::unique_ptr<Replication> make_lifetime(const Layout& layout, const Measure& measure);

}  // namespace relsim::system
