#pragma once

#include <span>
#include <vector>

#include "sim/events/lists.hpp"

namespace relsim {

/// A fixed vector of vectors in two flat arrays, so that neighbouring rows share the cache.
template <class Value>
class Rows {
 public:
  Rows() = default;
  explicit Rows(const std::vector<std::vector<Value>>& rows) {
    for (const std::vector<Value>& row : rows) {
      values_.insert(values_.end(), row.begin(), row.end());
      starts_.push_back(static_cast<Index>(values_.size()));
    }
  }

  [[nodiscard]] std::span<const Value> operator[](std::size_t row) const {
    return {values_.data() + starts_[row], values_.data() + starts_[row + 1]};
  }
  [[gnu::always_inline]] void prefetch_start(std::size_t row) const {
    __builtin_prefetch(&starts_[row]);
  }

 private:
  std::vector<Index> starts_{0};
  std::vector<Value> values_;
};

}  // namespace relsim
