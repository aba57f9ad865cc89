#include "sim/stats/tally.hpp"

#include <algorithm>

namespace relsim {

void Tally::add(const Sample& sample) {
  constexpr int section_resolution = 3;
  const Observations& seen = sample.sums;
  if (sections.size() < max_sections) {
    sections.push_back({{std::vector<double>(seen.columns.size()),
                         std::vector(seen.histograms.size(), Histogram(section_resolution))}});
  }
  Sample& section = sections[samples++ % max_sections];
  section.count += sample.count;
  section.effort += sample.effort;
  for (std::size_t i = 0; i < seen.columns.size(); ++i) section.sums.columns[i] += seen.columns[i];
  histograms.resize(seen.histograms.size());
  for (std::size_t i = 0; i < seen.histograms.size(); ++i) {
    section.sums.histograms[i].merge(seen.histograms[i]);
    histograms[i].merge(seen.histograms[i]);
  }
}

void Tally::forget() {
  for (Histogram& histogram : histograms) histogram.clear();
  for (Sample& section : sections) {
    section.count = section.effort = 0;
    std::ranges::fill(section.sums.columns, 0);
    for (Histogram& histogram : section.sums.histograms) histogram.clear();
  }
}

std::size_t Tally::filled_sections() const {
  const auto is_filled = [](const Sample& section) { return section.count > 0; };
  return static_cast<std::size_t>(std::ranges::count_if(sections, is_filled));
}

}  // namespace relsim
