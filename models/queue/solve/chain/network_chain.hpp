#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "models/queue/solve/chain/network_process.hpp"

namespace relsim::queue {

/// The Markov chain of a part of a network, and the measures of its stations and sources.
class NetworkChain {
 public:
  struct Answer {
    Exact exact;
    double at_cut = 0;  ///< The probability that a station with unlimited room is full.
  };

  /// The least scope whose chain can give the measure, apart from its `cut`.
  static ChainScope scope_for(const Spec& spec, const Measure& measure);

  /// Throws NoExact if there is no such chain or it is too large.
  NetworkChain(const Spec& spec, ChainScope scope, const Deadline& deadline);

  Answer answer(const Measure& measure);
  /// The long-run probability that a station with unlimited room is full.
  double chance_at_cut();
  [[nodiscard]] bool is_periodic() const { return !network_.timetable().empty(); }

 private:
  using Span = TaggedItem::Span;
  using TaggedKey =
      std::tuple<Span, std::size_t, std::optional<std::size_t>, std::optional<std::size_t>>;

  [[nodiscard]] std::string method() const;
  [[nodiscard]] Exact exact(double value) const { return {value, method()}; }
  [[nodiscard]] Exact share(double yes, double no) const;

  Answer unchecked_answer(const Measure& measure);
  Answer at_instant(const Measure& measure);

  void sum_long_run();
  TaggedItem& tagged(const Measure& measure, Span span);
  /// Whether the chain's states show which of the items at the station the measure is about.
  [[nodiscard]] bool shows_its_items(const Measure& measure, std::size_t station) const;
  [[nodiscard]] Exact of_contents(const Measure& measure) const;
  Exact of_arrivals(const Measure& measure);
  Exact of_waits(const Measure& measure);
  Exact of_source(const Measure& measure);
  Exact of_tail(const Measure& measure, Span span);

  const Spec& spec_;
  ChainScope scope_;
  const Deadline& deadline_;
  MarkovNetwork network_;
  std::unique_ptr<NetworkProcess> process_;
  LongRunSums sums_;
  std::optional<std::string> failure_;  ///< Why the long run could not be found.
  std::map<TaggedKey, std::unique_ptr<TaggedItem>> tagged_;
};

}  // namespace relsim::queue
