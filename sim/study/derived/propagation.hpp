#pragma once

#include <functional>
#include <vector>

#include "sim/study/intervals/formula.hpp"

namespace relsim {

/// What is known of one variable of a formula.
struct UncertainInput {
  intervals::DoubleDouble value;
  double below = 0;  ///< How far its interval reaches on each side.
  double above = 0;
  /// The share of that reach which is due to chance, with known correlations. The rest is taken
  /// with the worst sign.
  double random_share = 0;
};

/// How the errors of a formula's variables carry over to its value.
///
/// This is the delta method, except that the formula itself is evaluated where its slope leads, so
/// that a ratio gets a skewed interval. The slopes of whatever decides a bend, a jump or a pole are
/// followed too, since the slope of the whole shows none of these.
class Propagation {
 public:
  using Correlation = std::function<double(std::size_t, std::size_t)>;

  /// The formula must outlive this. The reaches of `inputs` set the steps for the slopes.
  Propagation(const intervals::Formula& formula, const std::vector<UncertainInput>& inputs,
              Correlation correlation);

  [[nodiscard]] intervals::DoubleDouble value() const { return centre_.back().low; }
  /// The slope of the whole in each variable.
  [[nodiscard]] const std::vector<double>& slopes() const { return directions_.front().slopes; }
  /// The range of the whole. It is unbounded if a divisor may be 0 or the value undefined. With
  /// `jumps_only`, the variables move only towards jumps, and count only if they cross one.
  [[nodiscard]] intervals::Range range(const std::vector<UncertainInput>& inputs,
                                       bool jumps_only = false) const;

 private:
  /// A difference of two terms, or one term, whose sign or size matters.
  struct Direction {
    std::size_t left;
    std::optional<std::size_t> right;
    enum class Marks { nothing, pole, jump } marks = Marks::nothing;
    std::size_t user = 0;  ///< The term that jumps.
    std::vector<double> slopes;

    [[nodiscard]] double of(const std::vector<intervals::Range>& terms) const;
  };

  void choose_directions();
  [[nodiscard]] std::vector<double> steepest_move(const Direction& direction,
                                                  const std::vector<UncertainInput>& inputs) const;
  [[nodiscard]] std::vector<intervals::Range> terms_at(const std::vector<UncertainInput>& inputs,
                                                       const std::vector<double>& move,
                                                       double share) const;

  const intervals::Formula* formula_;
  Correlation correlation_;
  std::vector<intervals::Range> centre_;
  std::vector<Direction> directions_;
};

}  // namespace relsim
