// The plugin relsim-mpi.so: all of relsim that knows MPI.
#include <chrono>
#include <limits>
#include <list>
#include <set>
#include <thread>

#include <mpi.h>

#include "cli/mpi/world.hpp"

namespace relsim::cli {
namespace {

bool has_completed(MPI_Request& request) {
  int completed = 0;
  MPI_Test(&request, &completed, MPI_STATUS_IGNORE);
  return completed != 0;
}

class MpiWorld : public World {
 public:
  MpiWorld() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks_on_this_machine);
    MPI_Comm_free(&machine);
  }

  void send(int to, std::string bytes) override {
    if (bytes.size() > std::numeric_limits<int>::max()) MPI_Abort(MPI_COMM_WORLD, 4);
    PendingMessage& pending = under_way_.emplace_back(PendingMessage{std::move(bytes)});
    MPI_Isend(pending.bytes.data(), static_cast<int>(pending.bytes.size()), MPI_BYTE, to, 0,
              MPI_COMM_WORLD, &pending.request);
    if (has_completed(pending.request)) under_way_.pop_back();
  }

  std::optional<Packet> receive() override {
    under_way_.remove_if([](PendingMessage& pending) { return has_completed(pending.request); });
    // This does not wait for the rest of a long message, since its sender may be slow.
    for (MPI_Status status; has_message(status);) {
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      PendingMessage& pending = arriving_.emplace_back(
          PendingMessage{std::string(static_cast<std::size_t>(size), '\0'), status.MPI_SOURCE});
      MPI_Irecv(pending.bytes.data(), size, MPI_BYTE, pending.from, 0, MPI_COMM_WORLD,
                &pending.request);
    }
    std::set<int> held_up;
    for (auto pending = arriving_.begin(); pending != arriving_.end(); ++pending) {
      if (held_up.contains(pending->from) || !has_completed(pending->request)) {
        held_up.insert(pending->from);
        continue;
      }
      Packet packet{pending->from, std::move(pending->bytes)};
      arriving_.erase(pending);
      return packet;
    }
    return std::nullopt;
  }

  /// Each rank goes on receiving until all have sent what they had.
  void leave(double max_seconds) override {
    std::optional<MPI_Request> all_have_sent;
    for (const double end = MPI_Wtime() + max_seconds; MPI_Wtime() < end;) {
      if (receive()) continue;
      if (!all_have_sent && under_way_.empty())
        MPI_Ibarrier(MPI_COMM_WORLD, &all_have_sent.emplace());
      if (all_have_sent && has_completed(*all_have_sent) && arriving_.empty()) {
        MPI_Finalize();
        return;
      }
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }

 private:
  struct PendingMessage {
    std::string bytes;
    int from = 0;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool has_message(MPI_Status& status) {
    int found = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &status);
    return found != 0;
  }

  std::list<PendingMessage> under_way_;
  std::list<PendingMessage> arriving_;
};

}  // namespace

extern "C" World* relsim_join_world_1() {
  int granted = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
  if (granted < MPI_THREAD_SERIALIZED) return nullptr;
  static MpiWorld world;
  return &world;
}

}  // namespace relsim::cli
