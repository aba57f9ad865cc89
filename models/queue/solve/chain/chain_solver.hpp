#pragma once

#include <map>
#include <memory>
#include <string>

#include "models/queue/solve/chain/scope.hpp"
#include "models/queue/spec.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::queue {

class NetworkChain;

/// Solves a measure by the Markov chain of all that bears on it. Measures share their chains.
class ChainSolver {
 public:
  /// Both must outlive this.
  ChainSolver(const Spec& spec, const Deadline& deadline) : spec_(spec), deadline_(deadline) {}

  /// Throws NoExact with the reason.
  Exact solve(const Measure& measure);

 private:
  Exact by_cut_chains(ChainScope scope, const Measure& measure);
  NetworkChain& chain_of(const ChainScope& scope);

  const Spec& spec_;
  const Deadline& deadline_;
  std::map<ChainScope, std::shared_ptr<NetworkChain>> chains_;
  std::map<ChainScope, std::string> refused_chains_;
};

}  // namespace relsim::queue
