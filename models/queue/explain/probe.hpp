#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/study/explanation.hpp"
#include "sim/study/model.hpp"

namespace relsim::queue {

using SpecChange = std::function<void(Spec&)>;
/// Makes the model anew with these measures, after a change that leaves its flows as they are.
using ModelVariant = std::function<std::unique_ptr<Model>(const SpecChange&, std::vector<Measure>)>;

/// Finds measures that the scenario did not ask for: exactly if it can, or else by a short run.
class Probe {
 public:
  using Group = std::vector<Measure>;
  using Values = std::vector<std::optional<Amount>>;

  /// All must outlive the probe.
  Probe(const Spec& spec, const ModelVariant& variant, const ExplainRequest& request,
        const Deadline& deadline);

  [[nodiscard]] const Spec& spec() const { return spec_; }
  [[nodiscard]] bool simulates() const { return request_.simulation.has_value(); }

  /// The values of one group are all exact or all simulated, and those that do not exist are
  /// absent. The simulation takes `events` at most, times the request's effort.
  std::vector<Values> find(
      const std::vector<Group>& groups, double events, const SpecChange& change = [](Spec&) {});

 private:
  Values solve(const Group& measures, const SpecChange& change);
  [[nodiscard]] Values simulate(const Group& measures, double events,
                                const SpecChange& change) const;

  const Spec& spec_;
  const ModelVariant& variant_;
  const ExplainRequest& request_;
  const Deadline& deadline_;
  double solving_share_;
};

}  // namespace relsim::queue
