#pragma once

#include <vector>

#include "sim/fit/family.hpp"
#include "sim/fit/sample.hpp"

namespace relsim::fit {

/// The logarithm of the chance, or density, of a sample under each law of one form. A call costs
/// no more for a million records than for two thousand.
class Likelihood {
 public:
  struct Node {
    double position;
    double weight;
  };

  Likelihood(const Sample& sample, Form::Kind kind);

  /// Minus infinity where it cannot be computed, and for a normal law with a mean below zero.
  [[nodiscard]] double operator()(Point point) const;
  /// The same for any law that gives its logarithms as a Form of this kind does.
  template <class AnyForm>
  [[nodiscard]] double of(const AnyForm& form) const {
    double sum = 0;
    for (const Node& node : failures_) sum += node.weight * form.log_density(node.position);
    for (const Node& node : survivors_) sum += node.weight * form.log_survival(node.position);
    for (const Group& group : groups_)
      sum += group.weight * form.log_chance_between(group.from, group.to);
    double entered = 0;
    for (const Node& node : entries_) entered += node.weight * form.log_survival(node.position);
    // Where the units had next to no chance to enter, the difference is all rounding.
    if (entered < least_log_chance_to_enter_) return -INFINITY;
    return std::isfinite(sum - entered) ? sum - entered + per_time_ : -INFINITY;
  }
  /// A law under which no record is far out, for a search to start from.
  [[nodiscard]] Point first_guess() const { return first_guess_; }

 private:
  struct Group {
    double from, to, weight;
  };

  Form::Kind kind_;
  std::vector<Node> failures_, survivors_, entries_;
  double least_log_chance_to_enter_;
  std::vector<Group> groups_;
  double per_time_ = 0;  ///< Turns densities per unit of position into densities per unit of time.
  double failures_at_zero_ = 0;
  Point first_guess_;
};

}  // namespace relsim::fit
