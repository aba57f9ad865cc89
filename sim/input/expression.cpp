#include "sim/input/expression.hpp"

#include <algorithm>
#include <cmath>

namespace relsim {
namespace {

using Operation = Expression::Operation;

double binomial(double n, double k) {
  if (k != std::floor(k)) return std::nan("");
  const bool whole = n == std::floor(n) && n >= 0;
  if (k < 0 || (whole && k > n)) return 0;
  if (whole) k = std::min(k, n - k);
  constexpr int max_factors = 4096;  // With a whole n, a quarter as many overflow.
  if (k > max_factors) return whole ? INFINITY : std::nan("");
  double product = 1;
  for (int i = 1; i <= k; ++i) product = product * (n - k + i) / i;
  return whole ? std::round(product) : product;
}

/// `0.1 * 30` is meant as 3, and `0.3 / 0.1` too.
double without_rounding(double x) {
  const double whole = std::round(x);
  return std::abs(x - whole) <= 0x1p-50 * std::abs(whole) ? whole : x;
}

double apply(Operation operation, double x) {
  switch (operation) {
    case Operation::negate:
      return -x;
    case Operation::exp:
      return std::exp(x);
    case Operation::ln:
      return std::log(x);
    case Operation::log10:
      return std::log10(x);
    case Operation::sqrt:
      return std::sqrt(x);
    case Operation::abs:
      return std::abs(x);
    case Operation::floor:
      return std::floor(without_rounding(x));
    case Operation::ceil:
      return std::ceil(without_rounding(x));
    case Operation::gamma:
      return std::tgamma(x);
    default:
      return x == std::floor(x) ? std::round(std::tgamma(x + 1)) : std::tgamma(x + 1);
  }
}

bool compare(Operation operation, double x, double y) {
  switch (operation) {
    case Operation::less:
      return x < y;
    case Operation::less_equal:
      return x <= y;
    case Operation::greater:
      return x > y;
    case Operation::greater_equal:
      return x >= y;
    case Operation::equal:
      return x == y;
    default:
      return x != y;
  }
}

double apply(Operation operation, double x, double y) {
  // A comparison, `min` or `max` would otherwise hide an undefined operand.
  if (std::isnan(x) || std::isnan(y)) return std::nan("");
  switch (operation) {
    case Operation::add:
      return x + y;
    case Operation::subtract:
      return x - y;
    case Operation::multiply:
      return x * y;
    case Operation::divide:
      return x / y;
    case Operation::power:
      return std::pow(x, y);
    case Operation::min:
      return std::min(x, y);
    case Operation::max:
      return std::max(x, y);
    case Operation::only_if:
    case Operation::or_else:
      return y;
    case Operation::binomial:
      return binomial(x, y);
    default:
      return compare(operation, x, y) ? 1 : 0;
  }
}

}  // namespace

const Parameter* Scope::find(std::string_view name) const {
  const auto found = std::find_if(parameters.begin(), parameters.end(),
                                  [&](const Parameter& each) { return each.name == name; });
  return found == parameters.end() ? nullptr : &*found;
}

bool Scope::is_uncertain(std::string_view name) const {
  return std::find(uncertain.begin(), uncertain.end(), name) != uncertain.end();
}

double Expression::evaluate(std::size_t term, std::span<const double> variables) const {
  const Term& self = terms_[term];
  if (self.operation == Operation::number) return self.number;
  if (self.operation == Operation::variable) return variables[self.variable];
  const double left = evaluate(self.left, variables);
  if (self.operation < Operation::add) return apply(self.operation, left);
  if (self.operation == Operation::only_if && left == 0) return 0;
  if (self.operation == Operation::or_else && left != 0) return std::isnan(left) ? left : 1;
  // Users check small probabilities against formulas with 1 - exp(-x), which must keep its digits.
  const Term& right = terms_[self.right];
  if (self.operation == Operation::subtract && left == 1 && right.operation == Operation::exp) {
    return -std::expm1(evaluate(right.left, variables));
  }
  return apply(self.operation, left, evaluate(self.right, variables));
}

std::vector<std::size_t> Expression::variables() const {
  std::vector<std::size_t> indices;
  for (const Term& term : terms_) {
    if (term.operation == Operation::variable) indices.push_back(term.variable);
  }
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

}  // namespace relsim
