#pragma once

#include <memory>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// The means of some weights over a chain's state at any time. Work is kept between calls, so
/// hundreds of times in any order cost little more than the latest alone. Means of weights that are
/// not negative keep their relative accuracy down to about 1e-280. In discrete time, t is whole.
///
/// Any t is in reach for up to 1200 states. A larger chain is followed jump by jump until it has
/// settled, if only into a steady leak to its absorbing states; NoExact if that takes too long.
class Transient {
 public:
  /// All is copied. `initial` sums to 1.
  Transient(const Chain& chain, const Distribution& initial, const std::vector<Weights>& observed,
            const Deadline& deadline);
  Transient(Transient&&) noexcept;
  Transient& operator=(Transient&&) noexcept;
  ~Transient();

  /// The mean of each of `observed` at the instant t.
  std::vector<double> at(double t);
  /// Their integrals over [0, t]; in discrete time, their sums over the steps 0 to t - 1.
  std::vector<double> integral(double t);

 private:
  class Methods;
  std::unique_ptr<Methods> methods_;
};

}  // namespace relsim
