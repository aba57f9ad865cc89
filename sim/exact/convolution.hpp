#pragma once

#include <functional>
#include <vector>

#include "sim/exact/mesh.hpp"
#include "sim/exact/solution.hpp"
#include "sim/random/law.hpp"

namespace relsim {

/// A random time that need not follow a named law.
struct Lifetime {
  std::function<Probability(double)> outlasts;
  std::vector<double> kinks;  ///< The values ascend.

  static Lifetime of(const Law& law);
};

/// The law of a whole number, as far as some bound. Nothing in it is found by subtracting, so both
/// of its tails keep their relative accuracy.
struct Lattice {
  std::vector<double> mass;  ///< P(X = k).
  std::vector<double> tail;  ///< P(X > k).

  static Lattice zero(std::size_t size);
  /// Makes the lattice from P(X > k) for each k.
  static Lattice of(const std::vector<Probability>& exceeds);
  /// The time in steps, rounded up or down at random so that its mean stays. Then `tail` is the
  /// mean of its survival over each cell, and that of a sum is so up to the square of the step.
  static Lattice of(const Lifetime& time, const Mesh& mesh, const Deadline& deadline);

  [[nodiscard]] Lattice plus(const Lattice& other, const Deadline& deadline) const;
  /// The sum of `count` independent copies.
  [[nodiscard]] Lattice times(int count, const Deadline& deadline) const;
  /// Itself with this probability, and else 0.
  [[nodiscard]] Lattice with_chance(double probability) const;
};

/// A time on a mesh, ready to be read at any t.
class MeshedTime {
 public:
  MeshedTime(const Lattice& steps, const Mesh& mesh);

  [[nodiscard]] Probability outlasts(double t) const {
    return {mesh_.value_at(t, survival_), mesh_.value_at(t, ended_)};
  }
  [[nodiscard]] double density(double t) const { return mesh_.value_at(t, density_); }

 private:
  Mesh mesh_;
  std::vector<double> survival_, ended_, density_;
};

/// As many terms as `first` has, which `second` must have too.
std::vector<double> convolve(const std::vector<double>& first, const std::vector<double>& second,
                             const Deadline& deadline);

/// The mean rate over each cell of events that lie on the edges of the cells with these masses.
std::vector<double> rates_over_cells(const std::vector<double>& mass, const Mesh& mesh);

}  // namespace relsim
