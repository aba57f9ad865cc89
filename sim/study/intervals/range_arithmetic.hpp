#pragma once

#include "sim/input/expression.hpp"
#include "sim/study/intervals/double_double.hpp"
#include "sim/study/monotonicity.hpp"

/// Interval arithmetic: what an operation can give for operands anywhere in their ranges.
namespace relsim::intervals {

using Operation = Expression::Operation;

inline bool is_unary(Operation operation) { return operation < Operation::add; }
inline bool is_comparison(Operation operation) { return operation >= Operation::less; }

/// A unary operation ignores `y`. `by_complement` is that of `compare`.
Range apply(Operation operation, const Range& x, const Range& y, bool by_complement);

struct Slopes {
  Monotonicity in_x = Monotonicity::unknown;
  Monotonicity in_y = Monotonicity::unknown;
};

/// How the result moves with each operand, throughout these ranges.
Slopes slopes(Operation operation, const Range& x, const Range& y);

}  // namespace relsim::intervals
