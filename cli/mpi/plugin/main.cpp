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
    Parcel& parcel = under_way_.emplace_back(Parcel{std::move(bytes)});
    MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, to, 0,
              MPI_COMM_WORLD, &parcel.request);
    if (has_completed(parcel.request)) under_way_.pop_back();
  }

  std::optional<Letter> receive() override {
    under_way_.remove_if([](Parcel& parcel) { return has_completed(parcel.request); });
    // Not waiting for the rest of a long message, since its sender may be slow.
    for (MPI_Status status; has_mail(status);) {
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      Parcel& parcel = arriving_.emplace_back(
          Parcel{std::string(static_cast<std::size_t>(size), '\0'), status.MPI_SOURCE});
      MPI_Irecv(parcel.bytes.data(), size, MPI_BYTE, parcel.from, 0, MPI_COMM_WORLD,
                &parcel.request);
    }
    std::set<int> held_up;
    for (auto parcel = arriving_.begin(); parcel != arriving_.end(); ++parcel) {
      if (held_up.contains(parcel->from) || !has_completed(parcel->request)) {
        held_up.insert(parcel->from);
        continue;
      }
      Letter letter{parcel->from, std::move(parcel->bytes)};
      arriving_.erase(parcel);
      return letter;
    }
    return std::nullopt;
  }

  /// Each rank goes on receiving until all have sent what they had.
  void leave(double most_seconds) override {
    std::optional<MPI_Request> all_have_sent;
    for (const double end = MPI_Wtime() + most_seconds; MPI_Wtime() < end;) {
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
  struct Parcel {
    std::string bytes;
    int from = 0;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool has_mail(MPI_Status& status) {
    int found = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &status);
    return found != 0;
  }

  std::list<Parcel> under_way_;
  std::list<Parcel> arriving_;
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
