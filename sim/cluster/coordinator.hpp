#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "sim/base/cancellation.hpp"
#include "sim/cluster/link.hpp"
#include "sim/run/threads.hpp"

namespace relsim {

struct Message;

/// Lends blocks to the other ranks as fast as each returns them. It runs on a thread of its own,
/// beside those that compute. Whatever a rank fails to return is computed by another.
class Coordinator : public Helpers {
 public:
  using Warn = std::function<void(const std::string& line)>;

  /// `threads` is for each of the other ranks; by default they choose. A signal to one of
  /// them cancels `cancellation`.
  Coordinator(Link& link, int ranks, std::optional<int> threads, CancellationToken& cancellation,
              Warn warn);
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;
  ~Coordinator() override;

  void offer(BlockQueue& queue, std::string job) override;
  void withdraw(BlockQueue& queue) override;

  /// How many blocks the other ranks have returned.
  [[nodiscard]] std::uint64_t blocks_received() const { return blocks_received_; }

 private:
  struct Rank {
    std::size_t threads = 0;
    std::size_t tasks = 0;
    std::uint64_t last_job = 0;
  };
  struct Offer {
    BlockQueue* queue;  ///< It is null once the offer is withdrawn.
    std::string job;
    std::set<int> told;
    std::set<int> unable;
  };

  void serve();
  void take(int from, Message message);
  void drop_withdrawn();
  bool lend_to(int number);
  void send(int rank, const Message& message);

  Link* link_;
  CancellationToken* cancellation_;
  Warn warn_;
  std::atomic<bool> is_closing_ = false;
  std::atomic<std::uint64_t> blocks_received_ = 0;
  /// A busy coordinator would otherwise take its lock again before those who wait for it wake.
  std::mutex turnstile_;
  std::mutex mutex_;
  std::vector<Rank> ranks_;
  std::map<std::uint64_t, Offer> offers_;
  std::uint64_t jobs_ = 0;
  std::set<std::string> complaints_;
  std::thread thread_;
};

/// Lets the other ranks end.
void dismiss_helpers(Link& link, int ranks);

}  // namespace relsim
