#pragma once

#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace relsim {

/// Weights of values that are not negative, in bins of equal relative width. Unlike a running
/// quantile it merges exactly, so the result does not depend on who saw which value.
class Histogram {
 public:
  struct Bin {
    double weight = 0;
    double least = 0;  ///< The extremes really seen, so that an atom keeps its exact value.
    double most = 0;
  };

  /// There are 2^resolution bins to each doubling.
  explicit Histogram(int resolution = 12) : dropped_bits_(52 - resolution) {}

  void add(double value, double weight = 1) { add({weight, value, value}); }
  /// `other` is at least as fine as this one.
  void merge(const Histogram& other, double weight = 1);
  void clear() { bins_.clear(); }

  [[nodiscard]] std::vector<Bin> ascending() const;
  /// Bins are numbered in the order of their values.
  [[nodiscard]] std::uint64_t bin_of(double value) const {
    return std::bit_cast<std::uint64_t>(value) >> dropped_bits_;
  }

 private:
  void add(const Bin& values);

  int dropped_bits_;
  std::unordered_map<std::uint64_t, Bin> bins_;
};

}  // namespace relsim
