#pragma once

#include <map>
#include <optional>
#include <vector>

#include "models/queue/solve/markov_network.hpp"
#include "models/queue/solve/profile.hpp"
#include "sim/exact/transient.hpp"

namespace relsim::queue {

/// The Markov chain of a part of a network, and the measures of its stations.
class NetworkChain {
 public:
  struct Answer {
    Exact exact;
    double at_cut = 0;  ///< The probability that a station with unlimited room is full.
  };

  /// Throws NoExact if there is no such chain or it is too large.
  NetworkChain(const Spec& spec, ChainScope scope, const Deadline& deadline);

  /// A measure of one source needs that source to be the marked one.
  Answer answer(const Measure& measure);

 private:
  /// Long-run means and rates at a station, of the marked items if there is a marked source.
  struct Sums {
    double admitted = 0;
    double lost = 0;
    double queued = 0;
    double stalled = 0;  ///< These items are on a broken server.
    double busy = 0;
    std::vector<ExtendedRange> items;  ///< The weight of each number of items.
    std::vector<ExtendedRange>
        stages;  ///< The weight of each number of stages that an admitted item waits.
  };

  [[nodiscard]] bool is_at_cut(const MarkovNetwork::NetworkSnapshot& snapshot) const;
  [[nodiscard]] bool counts(Label label) const;
  [[nodiscard]] std::string method() const;
  void sum_long_run();
  void add_state(const MarkovNetwork::NetworkSnapshot& snapshot, double probability);
  void add_offer(const MarkovNetwork::Offer& offer, double rate);
  [[nodiscard]] Profile profile_of(std::size_t station) const;
  Answer at_instant(std::size_t station, const Measure& measure);

  const Spec& spec_;
  ChainScope scope_;
  const Deadline& deadline_;
  MarkovNetwork network_;
  ExploredChain explored_;
  std::vector<Sums> sums_;
  double at_cut_ = 0;
  std::map<std::size_t, Transient> transients_;
};

}  // namespace relsim::queue
