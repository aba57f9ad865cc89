#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace relsim {

/// Numbers units, timers and the like. Half the size of size_t, so more state fits in the cache.
using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// Lists over a fixed set of items, each in at most one list at a time. Nothing is allocated after
/// construction, and a copy is one flat array.
class Lists {
 public:
  Lists(std::size_t items, std::size_t lists)
      : first_head_(static_cast<Index>(items)), links_(items + lists) {
    clear();
  }

  void clear() {
    for (Index head = first_head_; head < links_.size(); ++head) links_[head] = {head, head};
  }

  [[nodiscard]] bool is_empty(Index list) const { return front(list) == no_index; }
  /// Each of these gives `no_index` where there is no such item.
  [[nodiscard]] Index front(Index list) const { return after(first_head_ + list); }
  [[nodiscard]] Index back(Index list) const {
    return as_item(links_[first_head_ + list].previous);
  }
  [[nodiscard]] Index after(Index item) const { return as_item(links_[item].next); }

  void push_back(Index list, Index item) { insert_before(first_head_ + list, item); }
  void push_front(Index list, Index item) { insert_before(links_[first_head_ + list].next, item); }

  void insert_before(Index successor, Index item) {
    const Index predecessor = links_[successor].previous;
    links_[item] = {predecessor, successor};
    links_[predecessor].next = item;
    links_[successor].previous = item;
  }

  void remove(Index item) {
    const Link link = links_[item];
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
  }

  Index pop_front(Index list) {
    const Index item = front(list);
    if (item != no_index) remove(item);
    return item;
  }

 private:
  // Each list is a ring through a head of its own, stored after the items.
  struct Link {
    Index previous, next;
  };

  [[nodiscard]] Index as_item(Index link) const { return link < first_head_ ? link : no_index; }

  Index first_head_;
  std::vector<Link> links_;
};

}  // namespace relsim
