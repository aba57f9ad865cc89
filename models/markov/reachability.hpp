#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "sim/exact/chain.hpp"

namespace relsim::markov {

/// A mark for each state.
using StateSet = std::vector<bool>;

/// Where a chain can be at all, which its graph decides whatever the rates. This tells a measure
/// that does not exist, or that leaves nothing to chance, from one that is merely hard to observe.
class Reachability {
 public:
  Reachability(Chain chain, const Distribution& initial);

  [[nodiscard]] const StateSet& ever() const { return ever_; }
  [[nodiscard]] const StateSet& in_the_long_run() const { return recurrent_; }
  /// The closed classes in which it can end up.
  [[nodiscard]] const std::vector<std::vector<StateIndex>>& ends() const { return ends_; }
  /// May hold more than is possible, if the steps up to t are too many to follow.
  StateSet at(double t);
  StateSet before(double t);
  /// Whether it is discrete, with one way to start and one way on from each state.
  [[nodiscard]] bool is_determined() const { return determined_; }

 private:
  /// Lists the possible states step by step, until that step or until they repeat.
  void follow_to(double step);

  Chain chain_;
  StateSet ever_, recurrent_;
  std::vector<std::vector<StateIndex>> ends_;
  bool determined_;
  std::vector<StateSet> by_step_;
  std::map<StateSet, std::size_t> first_seen_;
  std::optional<std::size_t> cycle_start_;
};

/// The value that `values` has in all of `states`, if it is the same in all.
std::optional<double> common_value(const Weights& values, const StateSet& states);

}  // namespace relsim::markov
