#include "cli/mpi/launch.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <thread>

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include "cli/batch/signals.hpp"
#include "cli/cpu_quota.hpp"
#include "cli/exit_status.hpp"
#include "models/kinds.hpp"
#include "sim/cluster/coordinator.hpp"
#include "sim/cluster/helper.hpp"

namespace relsim::cli {
namespace {

World* joined_world = nullptr;

/// Every descendant of a Slurm task inherits the step's variables: a shell's commands, say, or the
/// steps of a script. A rank is the task itself, or a process that `srun --mpi=pmix` started
/// through a wrapper. What is typed at the terminal of `srun --pty` is neither.
bool is_rank_of_slurm_step() {
  const char* task = std::getenv("SLURM_TASK_PID");
  if (task != nullptr && std::atoi(task) == getpid()) return true;
  return std::getenv("PMIX_RANK") != nullptr && std::getenv("SLURM_PTY_PORT") == nullptr;
}

/// Reads the number of ranks from the environment that Open MPI, MPICH and its kin, or Slurm set.
int ranks_launched() {
  const char* setting = std::getenv("RELSIM_MPI");
  if (setting != nullptr && std::string_view(setting) == "off") return 1;
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* value = std::getenv(name)) return std::atoi(value);
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && is_rank_of_slurm_step() ? std::atoi(tasks) : 1;
}

[[noreturn]] void refuse_ranks(int ranks, const std::string& reason) {
  throw std::runtime_error(fmt::format(
      "started as one of {} ranks, but {}. To run each process on its own, set RELSIM_MPI=off",
      ranks, reason));
}

/// The plugin lies beside the program in the build tree, and in ../lib/relsim once installed.
World& join_world(int ranks) {
  namespace fs = std::filesystem;
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  const std::array places{home / "relsim-mpi.so", home.parent_path() / "lib/relsim/relsim-mpi.so"};
  const fs::path& path = fs::exists(places[0]) ? places[0] : places[1];
  if (!fs::exists(path)) {
    refuse_ranks(ranks,
                 fmt::format("there is no `{}`; install libopenmpi-dev and build relsim again",
                             path.string()));
  }
  // The plugin is loaded globally, since Open MPI's own plugins look for its symbols there.
  void* plugin = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* join = plugin != nullptr ? dlsym(plugin, join_world_symbol) : nullptr;
  if (join == nullptr) {
    refuse_ranks(
        ranks, fmt::format("its MPI plugin cannot be loaded ({}); install openmpi-bin", dlerror()));
  }
  World* world = reinterpret_cast<JoinWorld*>(join)();
  if (world == nullptr) refuse_ranks(ranks, "this MPI does not allow threads");
  if (world->ranks != ranks) {
    world->leave(1);
    refuse_ranks(ranks,
                 "MPI does not join them; use the `mpirun` of the MPI that relsim was built with, "
                 "or `srun --mpi=pmix`");
  }
  return *world;
}

void leave_world(World* world) {
  if (world->rank == 0) dismiss_helpers(*world, world->ranks);
  world->leave(signal_token().is_cancelled() ? 0.5 : 30);
}

}  // namespace

void help_with_blocks(World& world) {
  // If this rank died of a signal, the launcher would kill the first before it had saved its work.
  catch_interrupts();
  help_coordinator(world, model_kinds(), usual_threads(world), signal_token());
}

int run_on_ranks(const std::function<int()>& command, void (*help)(World&)) {
  const int ranks = ranks_launched();
  if (ranks <= 1) return command();
  const std::unique_ptr<World, decltype(&leave_world)> world(&join_world(ranks), leave_world);
  if (world->rank == 0) {
    joined_world = world.get();
    return command();
  }
  help(*world);
  return exit_all_well;
}

World* launched_world() { return joined_world; }

int usual_threads(const World& world) {
  const int share =
      static_cast<int>(std::thread::hardware_concurrency()) / world.ranks_on_this_machine;
  return std::clamp(share, 1, default_threads());
}

}  // namespace relsim::cli
