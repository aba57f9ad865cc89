#include "models/queue/trace.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace relsim::queue {
namespace {

Law law_of_sizes(const std::vector<double>& sizes) {
  constexpr std::size_t inner_bins = 64;
  const auto [least, most] = std::ranges::minmax(sizes);
  if (least == most) return Law::constant(least);
  struct Bin {
    double rows = 0, bytes = 0;
  };
  std::array<Bin, inner_bins + 2> bins{};
  for (const double size : sizes) {
    const double position = (size - least) / (most - least) * inner_bins;
    Bin& bin = bins[size == least ? 0 : 1 + static_cast<std::size_t>(position)];
    ++bin.rows;
    bin.bytes += size;
  }
  Law::Mixture mixture;
  for (const Bin& bin : bins) {
    if (bin.rows == 0) continue;
    mixture.weights.push_back(bin.rows / static_cast<double>(sizes.size()));
    mixture.laws.push_back(Law::constant(bin.bytes / bin.rows));
  }
  mixture.laws.front() = Law::constant(least);
  mixture.laws.back() = Law::constant(most);
  return Law(std::move(mixture));
}

}  // namespace

Trace::Trace(std::vector<double> times, std::vector<double> sizes)
    : times_(std::move(times)), sizes_(std::move(sizes)) {
  if (!sizes_.empty()) size_law_ = law_of_sizes(sizes_);
}

}  // namespace relsim::queue
