#pragma once

#include "sim/sizing/trials.hpp"

namespace relsim::sizing {

struct Enumeration {
  bool complete = false;  ///< Every design but the best was ruled out.
  /// The design that stopped it, by being neither ruled out nor sure to be better.
  const Trial* undecided = nullptr;
};

/// Goes through all designs, the cheapest first, and rules out whole boxes of them: by their
/// parameters, and by their corners where the model says that a measure is monotone. A better
/// design that it meets becomes the best. It gives up after a fixed amount of work.
Enumeration rule_out_the_rest(Trials& trials);

}  // namespace relsim::sizing
