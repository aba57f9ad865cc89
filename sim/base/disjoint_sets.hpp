#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace relsim {

/// Items 0, 1, 2... that are gathered into sets.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t items) : parents_(items) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void join(std::size_t a, std::size_t b) {
    a = root(a);
    b = root(b);
    parents_[a < b ? b : a] = a < b ? a : b;
  }
  void join_all(std::span<const std::size_t> items) {
    for (const std::size_t item : items) join(items.front(), item);
  }

  /// Returns for each item the number of its set. Sets are numbered in the order of their first
  /// items.
  std::vector<std::size_t> labels() {
    std::vector<std::size_t> found(parents_.size());
    std::size_t sets = 0;
    for (std::size_t item = 0; item < found.size(); ++item) {
      found[item] = root(item) == item ? sets++ : found[root(item)];
    }
    return found;
  }

 private:
  std::size_t root(std::size_t item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }

  std::vector<std::size_t> parents_;
};

}  // namespace relsim
