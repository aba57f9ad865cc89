#include "sim/store/snapshot.hpp"

#include <algorithm>

namespace relsim {

void write_to(ByteWriter& writer, const Histogram& histogram) {
  writer(histogram.resolution(), histogram.ascending());
}

void read_from(ByteReader& reader, Histogram& histogram) {
  constexpr std::uint64_t finest = 52;
  std::uint64_t resolution = 0;
  std::vector<Histogram::Bin> bins;
  reader(resolution, bins);
  if (resolution > finest) throw Malformed();
  histogram = Histogram(static_cast<int>(resolution));
  for (const Histogram::Bin& bin : bins) {
    if (!Histogram::can_hold(bin)) throw Malformed();
    histogram.add(bin);
  }
}

Snapshot read_snapshot(std::string_view bytes) {
  Snapshot snapshot = from_bytes<Snapshot>(bytes);
  const Tally& tally = snapshot.totals.tally;
  const auto fits = [&](const Sample& section) {
    return section.sums.columns.size() == tally.sections[0].sums.columns.size() &&
           section.sums.histograms.size() == tally.histograms.size();
  };
  if (snapshot.totals.blocks == 0 || tally.samples < snapshot.totals.blocks ||
      tally.sections.size() != std::min<std::uint64_t>(tally.samples, Tally::max_sections) ||
      !std::ranges::all_of(tally.sections, fits)) {
    throw Malformed();
  }
  return snapshot;
}

}  // namespace relsim
