#pragma once

#include <cstddef>
#include <vector>

namespace relsim::queue {

/// A double-ended queue in one block of memory. Unlike std::deque it allocates only when it
/// reaches a new greatest size.
template <class Value>
class Ring {
 public:
  Ring() = default;
  Ring(const Ring& other) { *this = other; }
  Ring(Ring&&) noexcept = default;
  Ring& operator=(Ring&&) noexcept = default;
  ~Ring() = default;
  /// Copies only the values, however large the other has once been.
  Ring& operator=(const Ring& other) {
    if (this == &other) return *this;
    begin_ = end_ = 0;
    while (capacity_ < other.size()) grow();
    for (; end_ < other.size(); ++end_) cells_[end_] = other[end_];
    return *this;
  }

  [[nodiscard]] std::size_t size() const { return end_ - begin_; }
  [[nodiscard]] bool empty() const { return end_ == begin_; }
  [[nodiscard]] Value& operator[](std::size_t index) { return cell(begin_ + index); }
  [[nodiscard]] const Value& operator[](std::size_t index) const {
    return cells_[(begin_ + index) & (capacity_ - 1)];
  }

  void push_back(Value value) {
    if (size() == capacity_) grow();
    cell(end_++) = value;
  }
  void push_front(Value value) {
    if (size() == capacity_) grow();
    cell(--begin_) = value;
  }
  Value pop_front() {
    const Value value = cell(begin_++);
    // A ring that empties starts again at its first cell, so the others can leave the cache.
    const std::size_t unless_empty = -static_cast<std::size_t>(begin_ != end_);
    begin_ &= unless_empty;
    end_ &= unless_empty;
    return value;
  }
  [[gnu::always_inline]] void prefetch_front() const { prefetch_cell(begin_); }
  [[gnu::always_inline]] void prefetch_back() const { prefetch_cell(end_); }
  /// Closes the gap from the nearer end.
  void erase(std::size_t index) {
    if (index < size() / 2) {
      for (; index > 0; --index) (*this)[index] = (*this)[index - 1];
      ++begin_;
    } else {
      for (; index + 1 < size(); ++index) (*this)[index] = (*this)[index + 1];
      --end_;
    }
  }
  /// Keeps the first `size` values, of which there must be that many.
  void truncate(std::size_t size) { end_ = begin_ + size; }

 private:
  Value& cell(std::size_t position) { return cells_[position & (capacity_ - 1)]; }
  [[gnu::always_inline]] void prefetch_cell(std::size_t position) const {
    __builtin_prefetch(cells_.data() + (position & (capacity_ - 1)));
  }

  [[gnu::noinline]] void grow() {
    std::vector<Value> larger(capacity_ == 0 ? 4 : 2 * capacity_);
    for (std::size_t index = 0; index < size(); ++index) larger[index] = (*this)[index];
    end_ = size();
    begin_ = 0;
    cells_.swap(larger);
    capacity_ = cells_.size();
  }

  // The positions wrap around, which is harmless since the capacity is a power of two.
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::size_t capacity_ = 0;
  std::vector<Value> cells_;
};

}  // namespace relsim::queue
