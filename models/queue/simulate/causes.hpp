#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/queue/simulate/upsets.hpp"
#include "models/queue/spec.hpp"
#include "sim/stats/causes.hpp"

namespace relsim::queue {

/// Lists what a plain run of a network could fail to meet: long services, breakdowns, large
/// batches and items, long phases, and long pauses between arrivals. Each is judged as if the items
/// were a fluid.
class CauseFinder {
 public:
  /// The spec must outlive this.
  explicit CauseFinder(const Spec& spec);

  [[nodiscard]] Causes of(const Measure& measure) const;
  /// Returns why the lists cannot be trusted, if the model has a feature that they leave out.
  [[nodiscard]] const std::optional<std::string>& why_unknown() const { return why_unknown_; }

 private:
  void add_causes(CauseList& list, const Measure& measure) const;
  [[nodiscard]] std::vector<std::size_t> stations_that_bear_on(std::size_t station) const;

  static constexpr Support<Feature> support{"the list of rare causes",
                                            core_features.with(item_features)};

  const Spec& spec_;
  std::optional<std::string> why_unknown_ = support.why_not(features_of(spec_));
  std::vector<std::vector<Upset>> upsets_;  ///< By station.
  std::vector<std::size_t> worst_stations_;
};

}  // namespace relsim::queue
