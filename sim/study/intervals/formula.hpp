#pragma once

#include <span>
#include <vector>

#include "sim/study/intervals/range_arithmetic.hpp"

namespace relsim::intervals {

/// An expression that can be evaluated over ranges and taken apart. Its variables are
/// parameters, and from `first_measure` on measures.
class Formula {
 public:
  using Term = Expression::Term;
  struct Summand {
    double coefficient;
    std::size_t term;
  };
  struct Sum {
    DoubleDouble constant;
    std::vector<Summand> summands;
  };

  Formula(std::vector<Term> terms, std::size_t first_measure);

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] std::size_t whole() const { return terms_.size() - 1; }
  [[nodiscard]] bool reads_measures() const { return reads_measures_; }
  [[nodiscard]] bool is_constant(std::size_t term) const { return constants_[term].has_value(); }
  /// The variables that a term reads, ascending.
  [[nodiscard]] std::vector<std::size_t> variables(std::size_t term) const;

  /// The range of every term.
  [[nodiscard]] std::vector<Range> evaluate(std::span<const Range> variables) const;
  /// Returns the monotonicity of the whole in one variable, while all stay in their ranges.
  [[nodiscard]] Monotonicity direction(std::size_t variable,
                                       std::span<const Range> variables) const;
  /// Adds `coefficient` times a term to `sum`, opened up into as many summands as it has.
  void add_to(Sum& sum, double coefficient, std::size_t term) const;

 private:
  std::vector<Term> terms_;
  std::vector<std::optional<DoubleDouble>> constants_;  ///< For the terms that read no variable.
  bool reads_measures_ = false;
};

}  // namespace relsim::intervals
