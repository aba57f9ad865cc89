#pragma once

#include <initializer_list>
#include <memory>

#include "models/queue/solve/chain/markov_network.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::queue {

/// What becomes of one arrival, drawn at random from the long run of a network.
class TaggedItem {
 public:
  /// What is timed. A service level is the wait until a service begins, and counts no other end.
  enum class Span { service_level, wait, sojourn, end_to_end };

  virtual ~TaggedItem() = default;

  /// The chance of one of these fates, and of any other.
  Probability ends_in(std::initializer_list<Fate> fates);
  /// These two are over the items that leave served, and at a station over those that give up too.
  virtual double mean() = 0;
  virtual Probability exceeds(double t) = 0;
  /// The chance, among all arrivals, to be served within the time.
  virtual Probability ends_within(double t) = 0;

 protected:
  /// How fast the time of a span grows in a state.
  static double pace_in(const MarkovNetwork& network, const NetworkState& state, Span span);

 private:
  /// It need only be in proportion to the chance.
  virtual double chance_of(Fate fate) = 0;
};

/// `shares` are the long-run probabilities of `states`. Throws NoExact if there is no such arrival,
/// or its chain is too large.
std::unique_ptr<TaggedItem> tag_item(const MarkovNetwork& network, const StateTable& states,
                                     const Distribution& shares, const Tagging& tagging,
                                     TaggedItem::Span span, const Deadline& deadline);

}  // namespace relsim::queue
