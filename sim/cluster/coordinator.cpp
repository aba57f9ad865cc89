#include "sim/cluster/coordinator.hpp"

#include <fmt/format.h>

#include "sim/cluster/message.hpp"
#include "sim/run/block_queue.hpp"
#include "sim/store/store.hpp"

namespace relsim {
namespace {

/// One to compute and one in waiting, so that no thread idles while messages travel.
constexpr std::size_t tasks_per_thread = 2;

std::unique_lock<std::mutex> lock_in_turn(std::mutex& turnstile, std::mutex& mutex) {
  const std::scoped_lock turn(turnstile);
  return std::unique_lock(mutex);
}

}  // namespace

Coordinator::Coordinator(Link& link, int ranks, std::optional<int> threads,
                         CancellationToken& cancellation, Warn warn)
    : link_(&link),
      cancellation_(&cancellation),
      warn_(std::move(warn)),
      ranks_(static_cast<std::size_t>(ranks)) {
  for (int rank = 1; rank < ranks; ++rank) {
    send(rank, {.kind = Message::Kind::start,
                .number = static_cast<std::uint64_t>(threads.value_or(0)),
                .text = this_build().hex()});
  }
  thread_ = std::thread([this] { serve(); });
}

Coordinator::~Coordinator() {
  is_closing_ = true;
  thread_.join();
}

void Coordinator::offer(BlockQueue& queue, std::string job) {
  const auto lock = lock_in_turn(turnstile_, mutex_);
  for (const Rank& rank : ranks_) queue.add_workers(tasks_per_thread * rank.threads);
  offers_.emplace(++jobs_, Offer{&queue, std::move(job)});
}

void Coordinator::withdraw(BlockQueue& queue) {
  const auto lock = lock_in_turn(turnstile_, mutex_);
  for (auto& [job, offer] : offers_) {
    if (offer.queue == &queue) offer.queue = nullptr;
  }
}

void Coordinator::serve() {
  PollingPause pause;
  while (!is_closing_) {
    std::optional<Link::Packet> packet = link_->receive();
    Message message = packet ? from_bytes<Message>(packet->bytes) : Message();
    bool was_busy = packet.has_value();
    {
      const auto lock = lock_in_turn(turnstile_, mutex_);
      drop_withdrawn();
      if (packet) {
        take(packet->from, std::move(message));
        lend_to(packet->from);
      } else {
        for (int rank = 1; rank < std::ssize(ranks_); ++rank) was_busy |= lend_to(rank);
      }
    }
    std::this_thread::sleep_for(pause.after(was_busy));
  }
}

void Coordinator::take(int from, Message message) {
  Rank& rank = ranks_.at(static_cast<std::size_t>(from));
  if (message.kind == Message::Kind::ready) {
    rank.threads = message.number;
    for (auto& [job, offer] : offers_) offer.queue->add_workers(tasks_per_thread * rank.threads);
  } else if (message.kind == Message::Kind::interrupted) {
    cancellation_->cancel(static_cast<int>(message.number));
  } else if (message.kind == Message::Kind::complaint) {
    if (!complaints_.insert(message.text).second) return;
    warn_(fmt::format("rank {} cannot help, so the others do its share: {}", from, message.text));
  } else if (message.kind == Message::Kind::done) {
    --rank.tasks;
    const auto found = offers_.find(message.job);
    if (found == offers_.end()) return;
    if (message.block) {
      ++blocks_received_;
      found->second.queue->deliver(message.number, {std::move(message.block)});
    } else {
      found->second.unable.insert(from);
    }
  }
}

void Coordinator::drop_withdrawn() {
  std::erase_if(offers_, [&](const auto& entry) {
    const auto& [job, offer] = entry;
    if (offer.queue != nullptr) return false;
    for (const int rank : offer.told) send(rank, {Message::Kind::drop, job});
    return true;
  });
}

/// Lends at most one block, so that a few long ones are spread evenly. The jobs take turns.
bool Coordinator::lend_to(int number) {
  Rank& rank = ranks_[static_cast<std::size_t>(number)];
  if (rank.tasks >= tasks_per_thread * rank.threads) return false;
  auto next = offers_.upper_bound(rank.last_job);
  for (std::size_t tried = 0; tried < offers_.size(); ++tried, ++next) {
    if (next == offers_.end()) next = offers_.begin();
    auto& [job, offer] = *next;
    if (offer.unable.contains(number)) continue;
    const auto block = offer.queue->lend(number, rank.tasks < rank.threads);
    if (!block) continue;
    if (offer.told.insert(number).second) send(number, {Message::Kind::job, job, 0, offer.job});
    send(number, {Message::Kind::task, job, *block});
    ++rank.tasks;
    rank.last_job = job;
    return true;
  }
  return false;
}

void Coordinator::send(int rank, const Message& message) { link_->send(rank, to_bytes(message)); }

void dismiss_helpers(Link& link, int ranks) {
  for (int rank = 1; rank < ranks; ++rank) link.send(rank, to_bytes(Message{Message::Kind::quit}));
}

}  // namespace relsim
