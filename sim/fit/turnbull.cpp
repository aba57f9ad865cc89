#include "sim/fit/turnbull.hpp"

#include <algorithm>
#include <utility>

namespace relsim::fit {
namespace {

/// An end of an interval. An exact time starts just before itself, and an interval just after.
using Edge = std::pair<double, int>;
constexpr int just_before = 0, at_the_time = 1, just_after = 2;

Edge start_of(const LifeRecord& record) {
  return {record.from, record.is_exact() ? just_before : just_after};
}

/// Only an interval from a start to the very next end can hold any chance. An entry acts as an
/// end, since chance that lies before it costs that unit nothing.
std::vector<std::pair<Edge, Edge>> innermost_intervals(const Sample& sample) {
  std::vector<Edge> edges;
  for (const LifeRecord& record : sample.records()) {
    if (record.count == 0) continue;
    edges.insert(edges.end(), {start_of(record), {record.to, at_the_time}});
    if (record.entry > 0) edges.emplace_back(record.entry, at_the_time);
  }
  std::ranges::sort(edges);
  std::vector<std::pair<Edge, Edge>> intervals;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    if (edges[i].second != at_the_time && edges[i + 1].second == at_the_time)
      intervals.emplace_back(edges[i], edges[i + 1]);
  }
  return intervals;
}

}  // namespace

std::vector<ReliabilityDrop> turnbull(const Sample& sample) {
  constexpr double max_work = 1e8;
  const std::vector<std::pair<Edge, Edge>> intervals = innermost_intervals(sample);
  const auto first_from = [&](Edge edge) {
    return static_cast<std::size_t>(
        std::ranges::lower_bound(intervals, edge, {}, &std::pair<Edge, Edge>::first) -
        intervals.begin());
  };
  struct Range {
    std::size_t entry, first, end;
    double count;
  };
  std::vector<Range> ranges;
  for (const LifeRecord& record : sample.records()) {
    if (record.count == 0) continue;
    ranges.push_back({record.entry > 0 ? first_from({record.entry, just_after}) : 0,
                      first_from(start_of(record)), first_from({record.to, at_the_time}),
                      record.count});
  }

  // Each round shares every unit out among its intervals, and takes the product-limit estimate
  // of those expected failures.
  const std::size_t size = intervals.size();
  std::vector<double> survival(size + 1), weights(size + 1), entering(size + 1), failing(size);
  for (std::size_t i = 0; i <= size; ++i)
    survival[i] = static_cast<double>(size - i) / static_cast<double>(size);
  for (const Range& range : ranges) entering[range.entry] += range.count;
  const double rounds = std::clamp(max_work / static_cast<double>(ranges.size() + size), 30.0, 1e5);
  for (int round = 0; round < rounds; ++round) {
    std::ranges::fill(weights, 0);
    for (const auto& [entry, first, end, count] : ranges) {
      const double weight = count / std::max(survival[first] - survival[end], 1e-200);
      weights[first] += weight;
      weights[end] -= weight;
    }
    double weight = 0, at_risk = 0, change = 0;
    for (std::size_t i = 0; i < size; ++i)
      failing[i] = std::max((weight += weights[i]) * (survival[i] - survival[i + 1]), 0.0);
    for (std::size_t i = 0; i + 1 < size; ++i) {
      at_risk += entering[i];
      // A little is always kept, or the units that enter later would have no chance at all.
      const double kept = at_risk > 1e-9 ? std::max(1 - failing[i] / at_risk, 1e-6) : 1;
      change = std::max(change, std::abs(survival[i] * kept - survival[i + 1]));
      survival[i + 1] = survival[i] * kept;
      at_risk -= failing[i];
    }
    if (change < 1e-10) break;
  }
  std::vector<ReliabilityDrop> drops;
  for (std::size_t i = 0; i < size; ++i) {
    const double to = intervals[i].second.first;
    const double before = drops.empty() ? 1 : drops.back().after;
    if (std::isfinite(to) && survival[i + 1] < before * (1 - 1e-7))
      drops.push_back({intervals[i].first.first, to, survival[i + 1]});
  }
  return drops;
}

}  // namespace relsim::fit
