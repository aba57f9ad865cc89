#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "models/queue/solve/chain/long_run_sums.hpp"
#include "models/queue/solve/chain/tagged_item.hpp"

namespace relsim::queue {

/// How a network's state moves on in time. Each answer may throw NoExact.
class NetworkProcess {
 public:
  /// Some numbers that follow from a state.
  using Observe = std::function<std::vector<double>(const NetworkState& state)>;

  virtual ~NetworkProcess() = default;

  [[nodiscard]] virtual std::string description() const = 0;
  /// A value that is not 0 has its digits only if it is above this.
  [[nodiscard]] virtual double least_value() const = 0;

  virtual LongRunSums long_run() = 0;
  /// It may be called after `long_run`.
  virtual std::unique_ptr<TaggedItem> tag(const Tagging& tagging, TaggedItem::Span span) = 0;
  /// The means at an instant after the empty start. One `subject` always has one `observe`.
  virtual std::vector<double> at(double t, std::size_t subject, const Observe& observe) = 0;
  /// The mean time until the chain ends, and the part of it that is spent at the cut.
  virtual std::pair<double, double> time_to_end() = 0;
};

/// One Markov chain, or one for each segment of the network's timetable. The network must outlive
/// it.
std::unique_ptr<NetworkProcess> process_of(const MarkovNetwork& network, std::size_t max_states,
                                           const Deadline& deadline);

}  // namespace relsim::queue
