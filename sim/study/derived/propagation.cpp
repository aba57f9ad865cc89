#include "sim/study/derived/propagation.hpp"

#include <algorithm>
#include <cmath>

namespace relsim {

using intervals::DoubleDouble;
using intervals::Operation;
using intervals::Range;

double Propagation::Direction::of(const std::vector<Range>& terms) const {
  return (right ? terms[left].low - terms[*right].low : terms[left].low).head;
}

Propagation::Propagation(const intervals::Formula& formula,
                         const std::vector<UncertainInput>& inputs, Correlation correlation)
    : formula_(&formula), correlation_(std::move(correlation)) {
  std::vector<double> move(inputs.size());
  centre_ = terms_at(inputs, move, 0);
  choose_directions();
  for (Direction& direction : directions_) direction.slopes.resize(inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const UncertainInput& input = inputs[i];
    const double reach = std::max(input.below, input.above);
    if (reach == 0) continue;
    move[i] = (std::isfinite(reach) ? reach : std::max(std::abs(input.value.head), 1e-100)) / 256;
    const std::vector<Range> above = terms_at(inputs, move, 1);
    const std::vector<Range> below = terms_at(inputs, move, -1);
    const double span = std::min(move[i], input.above) + std::min(move[i], input.below);
    for (Direction& direction : directions_) {
      const DoubleDouble rise = above[direction.left].low - below[direction.left].low;
      const double slope =
          (direction.right ? direction.of(above) - direction.of(below) : rise.head) / span;
      direction.slopes[i] = std::isfinite(slope) ? slope : 0;
    }
    move[i] = 0;
  }
}

void Propagation::choose_directions() {
  using enum Direction::Marks;
  constexpr std::size_t max_directions = 256;
  const std::vector<Expression::Term>& terms = formula_->terms();
  directions_.push_back({formula_->whole()});
  for (std::size_t i = terms.size(); i-- > 0 && directions_.size() < max_directions;) {
    const auto& [operation, number, variable, left, right] = terms[i];
    if (formula_->is_constant(i)) continue;
    if (operation == Operation::divide) {
      if (!formula_->is_constant(right)) directions_.push_back({right, {}, pole});
    } else if (operation == Operation::power || operation == Operation::abs) {
      const bool divides = operation == Operation::power && centre_[right].low.head < 0;
      directions_.push_back({left, {}, divides ? pole : nothing});
    } else if (operation == Operation::min || operation == Operation::max) {
      directions_.push_back({left, right});
    } else if (operation == Operation::floor || operation == Operation::ceil) {
      directions_.push_back({left, {}, jump, i});
    } else if (intervals::is_comparison(operation)) {
      directions_.push_back({left, right, jump, i});
    }
  }
}

/// The move within the errors that raises this direction most.
std::vector<double> Propagation::steepest_move(const Direction& direction,
                                               const std::vector<UncertainInput>& inputs) const {
  const std::size_t count = inputs.size();
  std::vector<double> reaches(count);
  std::vector<double> pulls(count);
  double largest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    reaches[i] = std::max(inputs[i].below, inputs[i].above);
    const bool is_random = inputs[i].random_share > 0 && std::isfinite(reaches[i]);
    pulls[i] = is_random ? direction.slopes[i] * inputs[i].random_share * reaches[i] : 0;
    largest = std::max(largest, std::abs(pulls[i]));
  }
  std::vector<double> along(count);
  double variance = 0;
  for (std::size_t i = 0; i < count && largest > 0; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      if (pulls[j] != 0) along[i] += (i == j ? 1 : correlation_(i, j)) * pulls[j] / largest;
    }
    variance += along[i] * pulls[i] / largest;
  }
  std::vector<double> move(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double share = std::isfinite(reaches[i]) ? inputs[i].random_share : 0;
    const double sign = direction.slopes[i] == 0 ? 0 : std::copysign(1.0, direction.slopes[i]);
    const double part =
        (variance > 1e-14 ? share * along[i] / std::sqrt(variance) : 0) + (1 - share) * sign;
    move[i] = part == 0 ? 0 : part * reaches[i];
  }
  return move;
}

std::vector<Range> Propagation::terms_at(const std::vector<UncertainInput>& inputs,
                                         const std::vector<double>& move, double share) const {
  std::vector<Range> values;
  values.reserve(inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double step =
        share == 0 ? 0 : std::clamp(share * move[i], -inputs[i].below, inputs[i].above);
    values.push_back(Range::at(inputs[i].value + DoubleDouble{step}));
  }
  return formula_->evaluate(values);
}

Range Propagation::range(const std::vector<UncertainInput>& inputs, bool jumps_only) const {
  Range hull = Range::at(value());
  bool is_defined = true;
  const auto include = [&](const std::vector<Range>& terms) {
    is_defined &= !terms.back().is_undefined();
    hull = {std::min(hull.low, terms.back().low), std::max(hull.high, terms.back().high)};
  };
  for (const Direction& direction : directions_) {
    if (jumps_only && direction.marks != Direction::Marks::jump) continue;
    const std::vector<double> move = steepest_move(direction, inputs);
    const double here = direction.of(centre_);
    for (const double side : {-1, 1}) {
      const std::vector<Range> terms = terms_at(inputs, move, side);
      if (jumps_only && terms[direction.user].low == centre_[direction.user].low) continue;
      include(terms);
      const double there = direction.of(terms);
      if (here == 0 || (here > 0 ? there > 0 : there < 0) || std::isnan(there)) continue;
      if (direction.marks == Direction::Marks::pole) return {};
      // A square or an absolute value is least where its operand passes 0.
      include(terms_at(inputs, move, side * here / (here - there)));
    }
  }
  return is_defined ? hull : Range();
}

}  // namespace relsim
