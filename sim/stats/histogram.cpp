#include "sim/stats/histogram.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace relsim {
namespace {

constexpr int mantissa_bits = 52;
constexpr int doublings = 2048;
constexpr int bits_lost_in_a_round = 2;
constexpr Histogram::Bin vacant_slot{0, 1, 0};

bool is_vacant(const Histogram::Bin& slot) { return slot.least > slot.most; }
std::uint64_t bits_of(double value) { return std::bit_cast<std::uint64_t>(value); }

void absorb(Histogram::Bin& bin, const Histogram::Bin& other) {
  bin.weight += other.weight;
  bin.least = std::min(bin.least, other.least);
  bin.most = std::max(bin.most, other.most);
}

/// The least number from `low` to `high` that is enough, or else `high`.
template <class IsEnough>
int least_enough(int low, int high, const IsEnough& is_enough) {
  if (is_enough(low)) return low;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (is_enough(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

std::size_t Histogram::max_bins() const {
  return std::clamp<std::size_t>(std::size_t{8} << resolution_, 192, 32'768);
}

int Histogram::max_coarseness() const {
  return (resolution_ + bits_lost_in_a_round - 1) / bits_lost_in_a_round * doublings;
}

int Histogram::dropped_bits(double value, int coarseness) const {
  const int doubling = static_cast<int>(bits_of(value) >> mantissa_bits) % doublings;
  const int rounds = (coarseness + doublings - 1 - doubling) / doublings;
  return std::min(mantissa_bits, mantissa_bits - resolution_ + bits_lost_in_a_round * rounds);
}

bool Histogram::shares_bin(double first, double second, int coarseness) const {
  return (bits_of(first) ^ bits_of(second)) >> dropped_bits(first, coarseness) == 0;
}

std::int64_t Histogram::bin_of(double value) const {
  const int dropped = dropped_bits(value, coarseness_);
  const auto start = static_cast<std::int64_t>(bits_of(std::abs(value)) >> dropped << dropped);
  return value < 0 ? -start - 1 : start;
}

bool Histogram::can_hold(const Bin& bin) {
  return bin.least <= bin.most && (bits_of(bin.least) ^ bits_of(bin.most)) >> mantissa_bits == 0;
}

void Histogram::add(double value, double weight) {
  if (4 * filled_ >= 3 * slots_.size()) make_room();
  // Adding 0 turns -0 into 0.
  place({weight, value + 0.0, value + 0.0});
}

void Histogram::add(const Bin& values) {
  coarsen_for(values);
  if (4 * filled_ >= 3 * slots_.size()) make_room();
  place(values);
}

void Histogram::place(const Bin& values) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  const int dropped = dropped_bits(values.least, coarseness_);
  const std::uint64_t key = bits_of(values.least) >> dropped;
  std::size_t at = (key * golden_ratio >> 32) * slots_.size() >> 32;
  for (; !is_vacant(slots_[at]); at = at + 1 == slots_.size() ? 0 : at + 1) {
    if (bits_of(slots_[at].least) >> dropped == key) return absorb(slots_[at], values);
  }
  slots_[at] = values;
  ++filled_;
}

void Histogram::coarsen_for(const Bin& bin) {
  const auto fits = [&](int coarseness) { return shares_bin(bin.least, bin.most, coarseness); };
  if (fits(coarseness_)) return;
  coarseness_ = least_enough(coarseness_, max_coarseness(), fits);
  refill(sorted_bins(), slots_.size());
}

/// The table has room for a quarter more than `max_bins`, so that it is seldom thinned out.
void Histogram::make_room() {
  const std::size_t max_slots = max_bins() * 5 / 3;
  std::vector<Bin> bins;
  if (slots_.size() < max_slots) {
    bins.swap(slots_);
    const std::size_t slots = std::clamp<std::size_t>(2 * bins.size(), 8, max_slots);
    std::erase_if(bins, is_vacant);
    return refill(bins, slots);
  }
  bins = sorted_bins();
  coarseness_ = thin_out(bins);
  refill(bins, bins.size() > max_bins() ? 2 * bins.size() : max_slots);
}

void Histogram::refill(const std::vector<Bin>& bins, std::size_t slots) {
  slots_.assign(slots, vacant_slot);
  filled_ = 0;
  for (const Bin& bin : bins) place(bin);
}

int Histogram::thin_out(std::vector<Bin>& bins) const {
  if (bins.size() <= max_bins()) return coarseness_;
  const int coarseness = least_enough(coarseness_, max_coarseness(), [&](int tried) {
    std::size_t count = 1;
    for (std::size_t i = 1; i < bins.size(); ++i) {
      count += shares_bin(bins[i - 1].least, bins[i].least, tried) ? 0 : 1;
    }
    return count <= max_bins();
  });
  std::size_t last = 0;
  for (std::size_t i = 1; i < bins.size(); ++i) {
    if (shares_bin(bins[last].least, bins[i].least, coarseness)) {
      absorb(bins[last], bins[i]);
    } else {
      bins[++last] = bins[i];
    }
  }
  bins.resize(last + 1);
  return coarseness;
}

void Histogram::merge(const Histogram& other, double weight) {
  // In a fixed order, since several fine bins may be summed into one.
  const std::vector<Bin> bins = other.ascending();
  // From the top down, the first bin that is too wide settles the coarseness for all below it.
  for (auto bin = bins.rbegin(); bin != bins.rend(); ++bin) coarsen_for(*bin);
  for (const Bin& bin : bins) add({bin.weight * weight, bin.least, bin.most});
}

void Histogram::clear() {
  coarseness_ = 0;
  if (filled_ > 0) refill({}, slots_.size());
}

std::vector<Histogram::Bin> Histogram::sorted_bins() const {
  std::vector<Bin> bins;
  bins.reserve(filled_);
  for (const Bin& slot : slots_) {
    if (!is_vacant(slot)) bins.push_back(slot);
  }
  std::sort(bins.begin(), bins.end(), [](const Bin& a, const Bin& b) { return a.least < b.least; });
  return bins;
}

std::vector<Histogram::Bin> Histogram::ascending() const {
  std::vector<Bin> bins = sorted_bins();
  thin_out(bins);
  return bins;
}

}  // namespace relsim
