#pragma once

#include "sim/sizing/trials.hpp"

namespace relsim::sizing {

/// How a search ended. The designs themselves are in its trials.
struct SearchResult {
  Proof proof = Proof::none;
  std::string method = "local search";
  bool finished = true;
  const Trial* undecided = nullptr;  ///< It may be better than the best, but that was not settled.
  std::vector<const Trial*> curve;
  std::vector<std::string> notes;
};

SearchResult search_exactly(Trials& trials);
SearchResult search_by_simulation(Trials& trials);

}  // namespace relsim::sizing
