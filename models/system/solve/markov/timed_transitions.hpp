#pragma once

#include <functional>
#include <limits>

#include "models/system/solve/markov/immediate_transitions.hpp"

namespace relsim::system::solver {

/// Lists what can happen next in a module.
class TimedTransitions {
 public:
  /// Takes a state, the rate or probability of coming to it, and what took place on the way.
  using Take =
      std::function<void(const StateEncoding& to, double weight, const InstantEvents& events)>;

  TimedTransitions(const ChainLayout& layout, const Deadline& deadline)
      : layout_(layout), deadline_(deadline), now_(layout, chance_) {}

  /// The states at time 0, with probabilities.
  void starts(const Take& take);
  /// The transitions, with rates.
  void from(const StateEncoding& state, const Take& take);
  /// The effects of the refills and inspections, with probabilities.
  void at_end_of_period(const StateEncoding& state, const Take& take);

 private:
  /// The clocks that run on the items of a list.
  struct Clocks {
    List list;
    Timer timer;
    double pace = 1;
    int running = std::numeric_limits<int>::max();  ///< Only so many first items run.
  };

  template <class Event>
  void happen(double weight, const Event& event);
  template <class End>
  void run(const Clocks& clocks, const End& end);

  void spend(std::size_t work);
  StateEncoding all_new(Chance& chance) const;
  void age(NodeId part);
  void work(std::size_t crew);
  void supply(std::size_t stock);
  void advance_shock(std::size_t shock);

  const ChainLayout& layout_;
  Deadline deadline_;
  std::size_t work_ = 0;
  Chance chance_;
  ImmediateTransitions now_;
  const Take* take_ = nullptr;
};

}  // namespace relsim::system::solver
