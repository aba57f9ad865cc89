#pragma once

#include "sim/sizing/trials.hpp"

namespace relsim::sizing {

/// How a search ended. The designs themselves are in its trials.
struct Finding {
  Proof proof = Proof::none;
  std::string method = "local search";
  bool finished = true;
  const Trial* rival = nullptr;  ///< It may be better than the best, but that was not settled.
  std::vector<const Trial*> curve;
  std::vector<std::string> notes;
};

Finding search_exactly(Trials& trials);
Finding search_by_simulation(Trials& trials);

}  // namespace relsim::sizing
