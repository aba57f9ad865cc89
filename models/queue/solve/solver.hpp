#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/queue/solve/feed.hpp"
#include "models/queue/solve/network_chain.hpp"
#include "models/queue/solve/profile.hpp"

namespace relsim::queue {

/// Finds exact values: by a formula for the station alone if one holds, and else by the Markov
/// chain of the station and all upstream of it. Work is shared between measures.
class Solver {
 public:
  /// Both must outlive this.
  Solver(const Spec& spec, const Deadline& deadline)
      : spec_(spec),
        deadline_(deadline),
        features_(features_of(spec)),
        feeds_(poisson_feeds(spec)) {}

  Solution solve(const Measure& measure);

 private:
  Exact exact_value(Measure measure);
  Exact by_chain(const Measure& measure);
  Exact by_cut_chains(ChainScope scope, const Measure& measure);
  NetworkChain::Answer ask_chain(const ChainScope& scope, const Measure& measure);

  const Spec& spec_;
  const Deadline& deadline_;
  Features features_;
  std::vector<std::optional<PoissonFeed>> feeds_;
  /// The key is a station and a formula.
  std::map<std::pair<std::size_t, std::size_t>, std::optional<Profile>> profiles_;
  std::map<ChainScope, NetworkChain> chains_;
  std::map<ChainScope, std::string> refused_chains_;
};

}  // namespace relsim::queue
