#pragma once

#include <vector>

#include "models/system/solve/markov/chain_layout.hpp"

namespace relsim::system::solver {

/// What took place at an instant.
struct InstantEvents {
  std::vector<NodeId> failed_units;  ///< The part of each.
  std::vector<std::size_t> demands;  ///< The stock of each.
};

/// Applies the rules of a system to a state: an event, and all that follows from it in no time.
class ImmediateTransitions {
 public:
  /// Who an item that waits at a stock is, if not a part.
  static constexpr int outsider = -1;
  static constexpr int stock_as_customer(std::size_t stock) { return -2 - static_cast<int>(stock); }

  ImmediateTransitions(const ChainLayout& layout, Chance& chance);

  /// Sets the state from which the following instants begin.
  void stand_at(StateEncoding before);
  [[nodiscard]] const StateEncoding& before() const { return before_; }
  [[nodiscard]] bool was_up(NodeId node) const { return was_up_[node]; }
  [[nodiscard]] bool was_idle(NodeId node) const { return was_idle_[node]; }

  void begin();
  /// Sends the failed units on their way, and switches over from the parts upward.
  void finish();
  [[nodiscard]] StateEncoding& state() { return state_; }
  [[nodiscard]] const InstantEvents& events() const { return events_; }

  // The events. An item whose time is over has already been taken from its list.
  void units_failed(List list, int count);
  /// Fails each sound unit with this probability.
  void strike(NodeId part, double probability);
  void repaired(NodeId part);
  void start_repairs(std::size_t crew);
  void switched_over(NodeId node, int who);
  void demand(std::size_t stock, int who);
  void delivered(std::size_t stock);
  void start_orders(std::size_t stock);
  void reorder(std::size_t stock);
  /// The refills and inspections at the end of a period.
  void end_period();

 private:
  /// A place that has fallen vacant at this instant.
  struct Vacancy {
    NodeId node;
    bool was_switching;
  };

  void seek_spare(NodeId part);
  void seek_repairer(NodeId part);
  void hand_over(int customer);
  void order(std::size_t stock);
  void ship(std::size_t stock);
  void receive_spare(std::size_t stock);

  bool fill_place(NodeId node, int need, int who);
  void switch_over_part(NodeId part, bool was_switching);
  void settle_block(NodeId node, const NodeFlags& up);
  void drop_failed_members(List list, const NodeFlags& up);
  [[nodiscard]] std::optional<int> try_switch(NodeId node, bool was_switching);
  void begin_switch_over(NodeId node, Item spare);

  const ChainLayout& layout_;
  const Spec& spec_;
  Chance& chance_;
  StateEncoding before_, state_;
  NodeFlags was_up_, was_idle_;
  std::vector<Vacancy> vacancies_;
  InstantEvents events_;
};

}  // namespace relsim::system::solver
