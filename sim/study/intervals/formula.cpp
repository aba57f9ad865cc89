#include "sim/study/intervals/formula.hpp"

#include <algorithm>
#include <set>

namespace relsim::intervals {
namespace {

std::size_t second_of(const Formula::Term& term) {
  return is_unary(term.operation) ? term.left : term.right;
}

}  // namespace

Formula::Formula(std::vector<Term> terms, std::size_t first_measure) : terms_(std::move(terms)) {
  for (const Term& term : terms_) {
    std::optional<DoubleDouble> constant;
    if (term.operation == Operation::number) {
      constant = DoubleDouble::written(term.number);
    } else if (term.operation == Operation::variable) {
      reads_measures_ |= term.variable >= first_measure;
    } else if (const auto& x = constants_[term.left], &y = constants_[second_of(term)]; x && y) {
      constant = apply(term.operation, Range::at(*x), Range::at(*y), false).low;
    }
    constants_.push_back(constant);
  }
}

std::vector<std::size_t> Formula::variables(std::size_t term) const {
  std::set<std::size_t> found;
  // Latest first, so that a term that is used twice is opened once.
  for (std::set<std::size_t, std::greater<>> open{term}; !open.empty();) {
    const std::size_t index = open.extract(open.begin()).value();
    const Term& each = terms_[index];
    if (each.operation == Operation::variable) {
      found.insert(each.variable);
    } else if (!constants_[index]) {
      open.insert({each.left, second_of(each)});
    }
  }
  return {found.begin(), found.end()};
}

std::vector<Range> Formula::evaluate(std::span<const Range> variables) const {
  std::vector<Range> ranges(terms_.size());
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const Term& term = terms_[i];
    if (const auto& constant = constants_[i]) {
      ranges[i] = Range::at(*constant);
    } else if (term.operation == Operation::variable) {
      ranges[i] = variables[term.variable];
    } else {
      ranges[i] = apply(term.operation, ranges[term.left], ranges[term.right], reads_measures_);
    }
  }
  return ranges;
}

Monotonicity Formula::direction(std::size_t variable, std::span<const Range> variables) const {
  const std::vector<Range> ranges = evaluate(variables);
  std::vector<Monotonicity> directions(terms_.size(), Monotonicity::flat);
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const Term& term = terms_[i];
    if (term.operation == Operation::variable) {
      if (term.variable == variable) directions[i] = Monotonicity::rising;
    } else if (!constants_[i]) {
      const std::size_t second = second_of(term);
      const Slopes slope = slopes(term.operation, ranges[term.left], ranges[second]);
      directions[i] = combined(chained(slope.in_x, directions[term.left]),
                               chained(slope.in_y, directions[second]));
    }
  }
  return directions.back();
}

void Formula::add_to(Sum& sum, double coefficient, std::size_t term) const {
  // Parameters that each use the one before twice would double the summands at every step.
  const std::size_t max_openings = 4 * terms_.size();
  std::vector<Summand> open{{coefficient, term}};
  for (std::size_t openings = 0; !open.empty(); ++openings) {
    const auto [factor, index] = open.back();
    open.pop_back();
    const Term& each = terms_[index];
    const Operation operation = openings < max_openings ? each.operation : Operation::variable;
    const auto& left = constants_[each.left];
    const auto& right = constants_[each.right];
    if (const auto& constant = constants_[index]) {
      sum.constant = sum.constant + DoubleDouble{factor} * *constant;
    } else if (operation == Operation::add || operation == Operation::subtract) {
      open.push_back({operation == Operation::add ? factor : -factor, each.right});
      open.push_back({factor, each.left});
    } else if (operation == Operation::negate) {
      open.push_back({-factor, each.left});
    } else if (operation == Operation::multiply && left) {
      open.push_back({factor * left->head, each.right});
    } else if (operation == Operation::multiply && right) {
      open.push_back({factor * right->head, each.left});
    } else if (operation == Operation::divide && right) {
      open.push_back({factor / right->head, each.left});
    } else {
      sum.summands.push_back({factor, index});
    }
  }
}

}  // namespace relsim::intervals
