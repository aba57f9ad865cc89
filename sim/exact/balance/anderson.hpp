#pragma once

#include <deque>
#include <vector>

namespace relsim {

/// Anderson's acceleration of an iteration x -> g(x): goes on from the blend of the last few
/// results whose changes cancel best.
class Anderson {
 public:
  using Vector = std::vector<double>;

  /// The next x to try, given the last one and its image.
  Vector next(const Vector& x, Vector image);

 private:
  struct Direction {
    Vector change;  ///< It has unit length, and is orthogonal to the others.
    Vector image;
  };

  /// Takes the known directions out of `direction`.
  void reduce(Direction& direction) const;
  void learn(const Direction& latest);

  std::deque<Direction> directions_;
  Direction last_;
};

}  // namespace relsim
