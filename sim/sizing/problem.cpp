#include "sim/sizing/problem.hpp"

#include <algorithm>

#include "sim/study/derived/derivation.hpp"

namespace relsim::sizing {

Range GoalMeasure::natural_range() const {
  // A difference of two times may be negative.
  return is_derived && kind != MeasureKind::probability ? Range() : natural_range_of(kind);
}

std::vector<Parameter> Space::parameters(const Position& position) const {
  std::vector<Parameter> all = fixed;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    all.push_back({axes[i].name, {axes[i].value(position[i]), axes[i].dimension}});
  }
  return all;
}

Design Space::design(const Position& position, std::span<const GoalMeasure> measures) const {
  Design design = scenario->bare_design(parameters(position), deadline);
  for (const GoalMeasure& measure : measures) {
    design.add_measure(measure.name.with_scope(design.scope));
  }
  return design;
}

Position Space::highest() const {
  Position position;
  for (const Axis& axis : axes) position.push_back(axis.last);
  return position;
}

bool Space::has_real_axis() const { return std::ranges::any_of(axes, &Axis::real); }

double Space::size() const {
  double count = 1;
  for (const Axis& axis : axes) count *= static_cast<double>(axis.last + 1);
  return count;
}

std::vector<Range> Problem::variables(const Position& low, const Position& high,
                                      std::span<const Range> measured) const {
  std::vector<Range> ranges;
  ranges.reserve(low.size() + measured.size());
  for (std::size_t i = 0; i < low.size(); ++i) {
    ranges.push_back({{space.axes[i].value(low[i])}, {space.axes[i].value(high[i])}});
  }
  ranges.insert(ranges.end(), measured.begin(), measured.end());
  return ranges;
}

std::vector<Range> Problem::natural_ranges() const {
  std::vector<Range> ranges;
  ranges.reserve(measures.size());
  for (const GoalMeasure& measure : measures) ranges.push_back(measure.natural_range());
  return ranges;
}

}  // namespace relsim::sizing
