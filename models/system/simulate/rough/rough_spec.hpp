#pragma once

#include <memory>

#include "models/system/simulate/layout.hpp"

namespace relsim::system {

/// Returns a model that behaves about like this one up to `horizon`, and has only what the
/// approximations know. Its nodes, crews and stocks keep their numbers.
///
/// Each part has one life, at the mean rate of all its modes under their usual load, and one
/// repair, which is a mixture of all its outages with their waits. Its modes stay only to give
/// their own rates. The common causes follow the shocks. The layout must outlive the result.
std::shared_ptr<const Spec> rough_spec(const Layout& layout, double horizon);

/// Returns the rate at which one unit in use goes out for a job by its life or by plan. The
/// failures of a part that has no modes come at `failures`.
double rate_of_job(const Layout& layout, const Spec& rough, Index job, double failures,
                   double planned);

}  // namespace relsim::system
