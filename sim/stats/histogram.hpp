#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace relsim {

/// Weights of values of either sign, in bins of equal relative width, and in bounded memory.
///
/// Where the values need too many bins, those nearest to zero are joined in fours, one doubling
/// after another, and then all over again. How far that goes depends on the values alone. So unlike
/// a running quantile it merges exactly, and the result does not depend on who saw which value.
class Histogram {
 public:
  struct Bin {
    double weight = 0;
    double least = 0;  ///< The extremes really seen, so that an atom keeps its exact value.
    double most = 0;
  };

  /// There are 2^resolution bins to each doubling, until they are too many.
  explicit Histogram(int resolution = 12) : resolution_(resolution) {}

  void add(double value, double weight = 1);
  /// Adds a bin that `can_hold` accepts.
  void add(const Bin& values);
  /// `other` is at least as fine as this one.
  void merge(const Histogram& other, double weight = 1);
  void clear();

  /// Whether a bin is in order, and lies within one doubling as all bins do.
  [[nodiscard]] static bool can_hold(const Bin& bin);
  /// Joins bins until this one lies within one of them.
  void coarsen_for(const Bin& bin);

  [[nodiscard]] int resolution() const { return resolution_; }
  /// There are `max_bins` at most, unless the values span more doublings than that.
  [[nodiscard]] std::vector<Bin> ascending() const;
  [[nodiscard]] std::size_t max_bins() const;
  /// Bins are numbered in the order of their values.
  [[nodiscard]] std::int64_t bin_of(double value) const;

 private:
  [[nodiscard]] int dropped_bits(double value, int coarseness) const;
  [[nodiscard]] bool shares_bin(double first, double second, int coarseness) const;
  [[nodiscard]] int max_coarseness() const;
  /// Joins ascending bins until they are few enough, and returns the coarseness that this takes.
  int thin_out(std::vector<Bin>& bins) const;
  [[nodiscard]] std::vector<Bin> sorted_bins() const;
  void place(const Bin& values);
  void make_room();
  void refill(const std::vector<Bin>& bins, std::size_t slots);

  int resolution_;
  int coarseness_ = 0;  ///< How many doublings have had their bins joined, over all rounds.
  std::size_t filled_ = 0;
  std::vector<Bin> slots_;  ///< A hash table with linear probing.
};

}  // namespace relsim
