#pragma once

#include <optional>
#include <vector>

#include "sim/exact/solution.hpp"
#include "sim/random/law.hpp"

namespace relsim {

/// Returns the probability that the time exceeds t, and that it does not.
Probability outlasts(const Law& law, double t);
/// Returns the probability that the time ends after `from` and by `to`.
double ends_between(const Law& law, double from, double to);
/// E[min(X, t)].
double mean_up_to(const Law& law, double t);

/// The law of X times a positive factor.
Law scaled(const Law& law, double factor);

/// The atoms of the sum of two independent times, as far as `limit`. Values that differ only by
/// rounding become one.
std::vector<Law::Atom> add_atoms(const std::vector<Law::Atom>& first,
                                 const std::vector<Law::Atom>& second, double limit);

/// `count` like terms of a sum.
struct Terms {
  Law law;
  int count = 1;
};

/// The law of a sum of independent times that breaks off after each term unless a trial of
/// probability `goes_on` succeeds. Only where it has a closed form: for gamma laws of one scale,
/// with or without constants, and for discrete laws with few sums.
std::optional<Law> law_of_sum(const std::vector<Terms>& sum, double goes_on = 1);

}  // namespace relsim
