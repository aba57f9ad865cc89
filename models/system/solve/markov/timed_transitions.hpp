#pragma once

#include <functional>
#include <limits>

#include "models/system/solve/markov/immediate_transitions.hpp"
#include "models/system/solve/markov/lumping.hpp"

namespace relsim::system::solver {

/// Lists what can happen next in a module.
class TimedTransitions {
 public:
  /// Takes a state, the rate or probability of coming to it, and what took place on the way.
  using Take =
      std::function<void(const StateEncoding& to, double weight, const InstantEvents& events)>;

  TimedTransitions(const ChainLayout& layout, const Deadline& deadline)
      : layout_(layout), deadline_(deadline), now_(layout, chance_), lumping_(layout) {}

  /// The states at time 0, with probabilities.
  void starts(const Take& take);
  /// The transitions, with rates.
  void from(const StateEncoding& state, const Take& take);
  /// The effects of one of the timetable's occasions, with probabilities.
  void on_occasion(std::size_t occasion, const StateEncoding& state, const Take& take);

 private:
  template <class Event>
  void happen(double weight, const Event& event);
  template <class Next, class End>
  void advance(List list, int position, int items, double rate, bool ends, const Next& next,
               const End& end);
  template <class End>
  void run(List list, Timer timer, double pace, const End& end);
  void spend(std::size_t work);

  [[nodiscard]] std::optional<double> load_on(NodeId part) const;
  void age(NodeId part);
  void work(List jobs, std::optional<std::size_t> crew);
  void supply(std::size_t stock);
  void advance_shock(std::size_t shock);

  const ChainLayout& layout_;
  Deadline deadline_;
  std::size_t work_ = 0;
  Chance chance_;
  ImmediateTransitions now_;
  Lumping lumping_;
  const Take* take_ = nullptr;
};

}  // namespace relsim::system::solver
