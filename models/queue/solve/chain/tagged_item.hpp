#pragma once

#include <initializer_list>
#include <vector>

#include "models/queue/solve/chain/markov_network.hpp"
#include "models/queue/solve/chain/passage_time.hpp"

namespace relsim::queue {

/// What becomes of one arrival, drawn at random from the long run of a network.
class TaggedItem {
 public:
  /// What is timed. A service level is the wait until a service begins, and counts no other end.
  enum class Span { service_level, wait, sojourn, end_to_end };

  /// `shares` are the long-run probabilities of `states`. Throws NoExact if there is no such
  /// arrival, or its chain is too large.
  TaggedItem(const MarkovNetwork& network, const StateTable& states, const Distribution& shares,
             const Tagging& tagging, Span span, const Deadline& deadline);

  /// The chance of one of these fates, and of any other.
  [[nodiscard]] Probability ends_in(std::initializer_list<Fate> fates) const;
  /// Over the items that leave served, and at a station over those that give up too.
  PassageTime& time() { return *time_; }

 private:
  [[nodiscard]] std::vector<bool> marks_of(std::initializer_list<Fate> fates) const;

  std::vector<Fate> fates_;
  std::optional<PassageTime> time_;
};

}  // namespace relsim::queue
