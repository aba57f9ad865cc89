#include "sim/stats/histogram.hpp"

#include <algorithm>

namespace relsim {

void Histogram::add(const Bin& values) {
  const auto [entry, is_new] = bins_.try_emplace(bin_of(values.least), values);
  if (is_new) return;
  Bin& bin = entry->second;
  bin.weight += values.weight;
  bin.least = std::min(bin.least, values.least);
  bin.most = std::max(bin.most, values.most);
}

void Histogram::merge(const Histogram& other, double weight) {
  // In a fixed order, since several fine bins may be summed into one.
  for (const Bin& bin : other.ascending()) add({bin.weight * weight, bin.least, bin.most});
}

std::vector<Histogram::Bin> Histogram::ascending() const {
  std::vector<Bin> bins;
  bins.reserve(bins_.size());
  for (const auto& entry : bins_) bins.push_back(entry.second);
  std::sort(bins.begin(), bins.end(), [](const Bin& a, const Bin& b) { return a.least < b.least; });
  return bins;
}

}  // namespace relsim
