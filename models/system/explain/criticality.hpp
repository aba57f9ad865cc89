#pragma once

#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system::solver {

/// How the system hangs on each of its elements at one moment. An element is critical while the
/// others are such that the system is up if it is, and down if it is not. All is taken from the
/// joint law of each module, so it holds for elements that depend on each other too.
class Criticality {
 public:
  /// The elements are the nodes under the system that `is_element` picks, which all parts are.
  Criticality(Context& context, const std::function<bool(NodeId)>& is_element, Moment moment);

  [[nodiscard]] const std::vector<NodeId>& elements() const { return elements_; }

  // An element is given by its index in `elements()`. All may throw NoExact.
  Probability system_up();
  Probability up(std::size_t element);
  /// The probability that it is critical, and itself up or else down.
  double critical_while(std::size_t element, bool is_up);
  /// The probability that the system would be down if the element were always up.
  double system_down_if_up(std::size_t element);
  /// The rate at which it takes the system down. Elements that fail together share the blame.
  double failures_caused(std::size_t element);

  [[nodiscard]] bool has_independent_elements() const { return groups_.size() == elements_.size(); }
  /// The mean at the moment of a function of the elements' chances to be up. Parts that are
  /// inspected by the calendar are independent at each instant, but not over time.
  double mean_of(const std::function<double(const std::vector<Probability>&)>& function);

 private:
  struct Group {
    Process process;
    /// The process's outcomes come first, then all that differ from one of them in one element.
    std::vector<Outcome> outcomes;
    std::map<Outcome, std::size_t> index_of;
  };
  struct Slot {
    std::size_t group, output;
  };

  void add_group(Context& context, const Module& module);
  void look(const Query& query);
  [[nodiscard]] Probability up_now(std::size_t element) const;
  /// The mean at the moment of what `read` makes of the odds.
  double mean(bool with_flows, const std::function<double()>& read);
  double rate_of_falling_by(std::size_t group, std::vector<GroupDistribution::Flow> flows);

  Deadline deadline_;
  double time_;
  std::vector<NodeId> elements_;
  std::vector<Slot> slots_;
  std::vector<Group> groups_;
  Traits traits_;
  std::optional<BddProbability> system_;

  using QueryKey = std::tuple<double, std::size_t, bool>;
  std::map<QueryKey, std::vector<GroupDistribution>> seen_;
  const std::vector<GroupDistribution>* current_ = nullptr;
  std::vector<GroupDistribution> without_flows_;  ///< The current odds, as `system_` sees them.
};

}  // namespace relsim::system::solver
