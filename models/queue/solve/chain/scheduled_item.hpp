#pragma once

#include <array>

#include "models/queue/solve/chain/scheduled_chain.hpp"
#include "models/queue/solve/chain/tagged_item.hpp"

namespace relsim::queue {

/// A tagged item in a network with phases of fixed length. It comes at any time of the period, and
/// is followed across the changes of phase.
class ScheduledItem : public TaggedItem {
 public:
  /// `starts` are the long-run distributions of `base` at the start of each segment. All must
  /// outlive this.
  ScheduledItem(const MarkovNetwork& network, const ScheduledChain& base,
                const std::vector<Distribution>& starts, const Tagging& tagging, Span span,
                const Deadline& deadline);

  double mean() override;
  Probability exceeds(double t) override;
  Probability ends_within(double t) override;

 private:
  using ByFate = std::array<double, static_cast<std::size_t>(Fate::beyond_cut) + 1>;

  double chance_of(Fate fate) override;
  void require_plain_ends() const;
  void add_by_fate(ByFate& sums, std::size_t segment, const Distribution& masses,
                   double weight) const;
  void follow_all_to_their_ends();
  /// What has become of the items of one period, each a time t after it came.
  [[nodiscard]] ByFate fates_after(double t);
  void add_arrivals_between(ByFate& sums, std::size_t segment, double from, double to, double t,
                            Distribution& network);

  const ScheduledChain& base_;
  const std::vector<Distribution>& starts_;
  Tagging tagging_;
  Span span_;
  Uniformization clock_;
  ScheduledChain chain_;
  /// By segment and state of `base_`: the states of the tagged chain that arrivals begin in.
  std::vector<std::vector<std::vector<Transition>>> arrivals_;
  std::vector<std::vector<Fate>> fates_;
  std::vector<Weights> paces_;
  std::optional<ByFate> ends_;
  double time_spent_ = 0;
};

}  // namespace relsim::queue
