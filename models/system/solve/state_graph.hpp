#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"

namespace relsim::system {

/// One Markov chain of all that can influence a part or block, for people to read.
struct StateGraph {
  Chain chain;
  Distribution initial;
  std::vector<bool> up;
  std::vector<std::string> descriptions;  ///< Each state is described in words.
};

/// Throws NoExact, with the reason, if there is no such chain or it has more states.
StateGraph state_graph(const Spec& spec, NodeId subject, std::size_t max_states,
                       const Deadline& deadline);

}  // namespace relsim::system
