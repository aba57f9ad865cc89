#pragma once

#include "models/queue/solve/chain/markov_network.hpp"

namespace relsim::queue {

/// All that follows within one instant when a time ends. Nothing in it is left to chance.
class MarkovNetwork::Step {
 public:
  /// Of the arrivals that the listener wants tagged, the one with this number is; none if it is -1.
  Step(const MarkovNetwork& network, NetworkState from, const Listener& listener, double rate,
       int number_to_tag)
      : network_(network),
        listener_(listener),
        rate_(rate),
        number_to_tag_(number_to_tag),
        state_(std::move(from)) {}

  NetworkState& state() { return state_; }
  Contents& contents(std::size_t station) { return state_.stations[station]; }
  /// How many of its arrivals could have been tagged.
  [[nodiscard]] int candidates() const { return candidates_; }

  /// An item comes from its source.
  void enter(const Inlet& inlet, const Entry& entry);
  /// The service in a group of one ends, and the item is to go on with this label.
  void finish(std::size_t station, std::size_t group, Label onward);
  /// The item in a group of one in the line gives up.
  void abandon(std::size_t station, std::size_t group);
  void begin_next_phases(const std::vector<std::size_t>& stations);

 private:
  using Room = MarkovStation::Room;

  [[nodiscard]] const MarkovStation& rules(std::size_t station) const {
    return network_.stations_[station];
  }
  [[nodiscard]] const ItemClass& class_of(Label label) const { return network_.classes_[label]; }
  [[nodiscard]] Room room_for(Label label) const;
  [[nodiscard]] Label choose(const Source& source, const std::vector<Label>& labels) const;
  [[nodiscard]] int count_blocked_for(std::size_t station) const;

  void note(Event::Kind kind, std::size_t station, std::size_t source, double bytes) const;
  void note(Event::Kind kind, const Item& item) const;
  bool takes_tag(std::size_t station, std::size_t source, bool is_from_source);
  void arrive(Item item, std::size_t source, double bytes, bool is_from_source);
  void pass_on(Item item, Label onward);
  void leave(const Item& item, Fate fate);
  void let_blocked_in(std::size_t station);

  const MarkovNetwork& network_;
  const Listener& listener_;
  double rate_;
  int number_to_tag_;
  int candidates_ = 0;
  NetworkState state_;
};

}  // namespace relsim::queue
