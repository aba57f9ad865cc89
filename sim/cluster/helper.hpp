#pragma once

#include <span>

#include "sim/base/cancellation.hpp"
#include "sim/cluster/link.hpp"
#include "sim/study/model.hpp"

namespace relsim {

/// Computes the blocks that the coordinator asks for, until it is dismissed. It keeps nothing that
/// the job would miss, so a job may start again on any number of ranks. When `cancellation` is
/// cancelled, it tells the coordinator, which ends the run.
void help_coordinator(Link& link, std::span<const ModelKind> kinds, int usual_threads,
                      const CancellationToken& cancellation);

}  // namespace relsim
