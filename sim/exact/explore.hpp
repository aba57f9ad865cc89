#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// A model's own description of a state, of any length. Equal lists are the same state.
using State = std::vector<int>;

/// Numbers states in the order first seen. A value from -64 to 63 is kept in one byte.
class StateTable {
 public:
  /// The state's number, which is `size()` if it is new.
  StateIndex add(const State& state);

  [[nodiscard]] State operator[](StateIndex index) const;
  [[nodiscard]] StateIndex size() const { return static_cast<StateIndex>(starts_.size() - 1); }
  [[nodiscard]] std::size_t bytes() const { return codes_.size(); }

 private:
  [[nodiscard]] std::string_view code_of(StateIndex index) const;
  [[nodiscard]] StateIndex& slot_for(std::string_view code);
  void grow();

  std::string codes_;
  std::vector<std::size_t> starts_{0};
  std::vector<StateIndex> slots_;
  std::string scratch_;
};

struct WeightedState {
  State state;
  double probability = 1;
};

/// Takes one transition. Several to one state add up; one to the state itself is dropped.
using AddTransition = std::function<void(const State& to, double rate)>;
/// Gives all transitions out of a state. Giving none makes it absorbing, and stops the search.
using Successors = std::function<void(const State& from, const AddTransition& add)>;

struct ExploreLimits {
  std::size_t states = 1'000'000;
  std::size_t bytes = std::size_t{400} << 20;  ///< States and transitions share these.
};

struct ExploredChain {
  Chain chain;
  Distribution initial;
  StateTable states;

  /// `label(state)` of every state: a vector<bool> of marks, or Weights.
  template <class Label>
  [[nodiscard]] auto labels(const Label& label) const {
    std::vector<decltype(label(State{}))> result;
    result.reserve(states.size());
    for (StateIndex index = 0; index < states.size(); ++index) {
      result.push_back(label(states[index]));
    }
    return result;
  }
};

/// The chain of all states that can be reached, numbered breadth first. Throws NoExact past a
/// limit.
ExploredChain explore(const std::vector<WeightedState>& initial, const Successors& successors,
                      const Deadline& deadline, ExploreLimits limits = {},
                      Chain::Time time = Chain::Time::continuous);

}  // namespace relsim
