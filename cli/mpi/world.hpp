#pragma once

#include "sim/cluster/link.hpp"

namespace relsim::cli {

/// The ranks of an MPI job. Only the plugin that makes this links to MPI, so the program runs where
/// there is none.
struct World : Link {
  int rank = 0;
  int ranks = 1;
  int ranks_on_this_machine = 1;

  /// Ends the use of MPI together with the other ranks, or without those that do not come in time.
  virtual void leave(double max_seconds) = 0;
};

/// The plugin's one function. It returns null if MPI cannot serve a program with threads. The
/// number in its name rises when World changes.
using JoinWorld = World*();
inline constexpr const char* join_world_symbol = "relsim_join_world_1";

}  // namespace relsim::cli
