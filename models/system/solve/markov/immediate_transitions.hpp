#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "models/system/solve/markov/chain_layout.hpp"

namespace relsim::system::solver {

/// Why a unit goes out. `start` stands for being down or unsound from time 0.
enum class Cause { mode, shock, failed_start, start, service };

/// What took place at an instant.
struct InstantEvents {
  struct Out {
    NodeId part;
    Cause cause;
    std::size_t mode;
    int units;
  };

  const StateEncoding* before = nullptr;  ///< It is null at time 0.
  std::vector<Out> outs;
  std::vector<std::size_t> demands, lost_demands;          ///< The stock of each.
  std::vector<std::pair<std::size_t, int>> spares_bought;  ///< The stock, and how many.
  std::vector<std::size_t> jobs;  ///< The crew of the module that each has joined.
  std::optional<std::size_t> shock, phase;
};

/// Applies the rules of a system to a state: an event, and all that follows from it in no time.
class ImmediateTransitions {
 public:
  /// Who an item that waits at a stock is, if not a unit.
  static constexpr int outsider = -1;
  static constexpr int stock_as_customer(std::size_t stock) { return -2 - static_cast<int>(stock); }

  ImmediateTransitions(const ChainLayout& layout, Chance& chance);

  /// Sets the state from which the following instants begin.
  void stand_at(StateEncoding before, bool is_time_zero = false);
  [[nodiscard]] const StateEncoding& before() const { return before_; }
  [[nodiscard]] bool was_up(NodeId node) const { return was_up_[node]; }
  [[nodiscard]] bool was_idle(NodeId node) const { return was_idle_[node]; }

  void begin();
  /// Sends the units that went out on their way, and switches over from the parts upward.
  void finish();
  [[nodiscard]] StateEncoding& state() { return state_; }
  [[nodiscard]] const InstantEvents& events() const { return events_; }

  // The events. An item whose time is over has already been taken from its list.
  void units_went_out(List list, int life, int count, Cause cause, std::size_t mode = 0);
  /// Takes out each sound unit with this probability.
  void strike(NodeId part, Probability chance, Cause cause, std::size_t mode = 0);
  void shock_came(std::size_t shock);
  void repaired(int unit);
  void start_repairs(std::size_t crew);
  void switched_over(NodeId node, int who);
  void demand(std::size_t stock, int who);
  void delivered(std::size_t stock);
  void start_orders(std::size_t stock);
  void reorder(std::size_t stock);
  void phase_began(std::size_t phase);
  /// Carries out the actions of a date, which are sorted.
  void keep_date(std::span<const Action> actions);

 private:
  /// A place that has fallen vacant at this instant.
  struct Vacancy {
    NodeId node;
    bool was_switching;
  };
  /// A member that a standby block has seen go down or come up at this instant.
  struct Sighting {
    NodeId block, member;
    bool is_up;
  };

  // These are in immediate_transitions.cpp.
  void strike_list(List list, Probability chance, Cause cause, std::size_t mode);
  void charge_outage();
  [[nodiscard]] double share_of_blame(const Measure& measure) const;

  // These are in switch_overs.cpp.
  bool fill_place(NodeId node, int need, int who);
  [[nodiscard]] std::optional<Vacancy> take_vacancy(NodeId node);
  [[nodiscard]] std::optional<int> try_switch(NodeId node, bool was_switching);
  void begin_switch_over(NodeId node, Item spare);
  void start_member(NodeId block, int position);
  bool switch_over_parts();
  bool settle_blocks();
  void settle_block(NodeId node, const NodeFlags& up);
  void drop_failed_members(NodeId block, const NodeFlags& up);
  bool has_come_up(NodeId block, NodeId member, bool is_up);
  void place_member(NodeId block, NodeId member, const NodeFlags& up);
  bool offer_to(NodeId block, NodeId member);
  bool displace_for(NodeId block, NodeId member);
  void release(NodeId block, int position);
  [[nodiscard]] bool is_free_for(NodeId block, NodeId member) const;

  // These are in upkeep.cpp.
  void send_out();
  void sort_by_urgency(std::vector<int>& units) const;
  void inspect(std::span<const Action> actions);
  void service_falls_due(NodeId part);
  void cancel_services(NodeId part, int failed);
  void start_deferred_work();
  void resume_work();
  void seek_spare(int unit);
  void seek_repairer(int unit);
  void start_most_urgent(std::size_t crew);

  // These are in supply.cpp.
  void refill(std::size_t stock);
  void hand_over(int customer);
  void order(std::size_t stock);
  void ship(std::size_t stock);
  void receive_spare(std::size_t stock);

  const ChainLayout& layout_;
  const Spec& spec_;
  Chance& chance_;
  StateEncoding before_, state_;
  NodeFlags was_up_, was_idle_;
  NodeFlags idle_;  ///< As before the instant, but for what a phase or a switch-over has changed.
  std::vector<int> going_out_;
  std::vector<Vacancy> vacancies_;
  std::vector<Sighting> sightings_;
  bool moved_between_blocks_ = false;
  std::vector<NodeId> parts_of_system_;
  InstantEvents events_;
};

}  // namespace relsim::system::solver
