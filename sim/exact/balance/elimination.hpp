#pragma once

#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/balance/extended_range.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// Solves an irreducible chain by taking its states out one at a time and sending the flow through
/// each on to where it would go (Grassmann, Taksar and Heyman). A state's exit rate is summed
/// afresh from what is left, so nothing is ever subtracted.
class Elimination {
 public:
  /// Finds an order that adds few transitions; nothing if even that needs more than `max_work`
  /// multiplications or too much memory.
  static std::optional<Elimination> plan(const Chain& chain, double max_work,
                                         const Deadline& deadline);

  [[nodiscard]] double work() const { return work_; }

  /// Returns weights in proportion to the long-run probabilities. The chain has the transitions of
  /// the one that was planned for, at any rates.
  [[nodiscard]] std::vector<ExtendedRange> solve(const Chain& chain,
                                                 const Deadline& deadline) const;

 private:
  template <class Number>
  class Factors;

  Elimination(const Chain& chain, std::vector<StateIndex> order);

  /// Calls `visit(earlier, turn)` for each pair of turns whose states come to be linked, until it
  /// returns false. Within a turn, no earlier one comes before another that feeds it.
  template <class Visit>
  bool each_link(const Visit& visit) const;
  bool count_links(double max_work, const Deadline& deadline);
  void list_links();

  std::vector<StateIndex> order_;  ///< The state that is taken out at each turn.
  std::vector<StateIndex> turn_of_;
  Chain earlier_neighbours_;        ///< Its states are numbered by turn.
  std::vector<StateIndex> parent_;  ///< The elimination tree: the first later turn linked to each.
  std::vector<std::size_t> starts_;
  std::vector<StateIndex> later_;  ///< From `starts_[turn]` on: the later turns linked to it.
  double work_ = 0;
};

}  // namespace relsim
