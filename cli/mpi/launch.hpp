#pragma once

#include <functional>

#include "cli/mpi/world.hpp"

namespace relsim::cli {

/// Computes blocks for the first rank; this is all that the other ranks do.
void help_with_blocks(World& world);

/// Runs `command` and returns its exit status. If `mpirun` or `srun` started several ranks, only
/// the first runs it, and the others help it.
int run_on_ranks(const std::function<int()>& command, void (*help)(World&) = help_with_blocks);

/// Returns null unless there are other ranks.
World* launched_world();

/// Returns the cores that this rank may use, but no more than its share of the machine.
int usual_threads(const World& world);

}  // namespace relsim::cli
