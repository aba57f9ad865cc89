#include "models/system/model.hpp"

#include "models/system/explain/explain.hpp"
#include "models/system/monotonicity/factors.hpp"
#include "models/system/monotonicity/rules.hpp"
#include "models/system/read/measures.hpp"
#include "models/system/simulate/simulate.hpp"
#include "models/system/solve/solve.hpp"

namespace relsim::system {
namespace {

class SystemModel : public Model {
 public:
  explicit SystemModel(const Fields& scenario)
      : partial_(read_system(scenario)), analysis_(partial_.spec) {}

  [[nodiscard]] std::vector<std::string> usual_measures() const override {
    return system::usual_measures(partial_.spec, analysis_);
  }

  [[nodiscard]] std::vector<std::string> notes() const override { return partial_.notes; }

  MeasureKind add_measure(const MeasureName& name) override {
    const ReadMeasure read = read_measure(name, partial_, analysis_);
    partial_.spec.measures.push_back(read.measure);
    return read.kind;
  }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& deadline) const override {
    return system::solve(partial_.spec, deadline);
  }

  [[nodiscard]] Simulation simulation() const override {
    return system::simulation(partial_.spec, analysis_);
  }

  [[nodiscard]] Explanation explain(const ExplainRequest& request,
                                    const Deadline& deadline) const override {
    return system::explain(partial_.spec, analysis_, request, deadline);
  }

  [[nodiscard]] MeasureMonotonicity monotonicity(
      std::size_t measure, std::span<const ParameterRole> inputs) const override {
    // The roles of shocks go by their numbers, which change when one never comes.
    if (partial_.directory.shock_ids.size() != partial_.spec.shocks.size())
      return Model::monotonicity(measure, inputs);
    return monotonicity_of(partial_.spec, partial_.spec.measures[measure], inputs);
  }

  [[nodiscard]] std::vector<Probability> solve_factors(std::size_t measure,
                                                       const Deadline& deadline) const override {
    const Spec factors = spec_of_factors(partial_.spec, partial_.spec.measures[measure]);
    std::vector<Probability> found;
    for (const Solution& solution : system::solve(factors, deadline)) {
      deadline.check();
      const auto& exact = solution.exact;
      if (!exact) throw NoExact(solution.no_exact);
      found.push_back({exact->value, exact->complement.value_or(1 - exact->value)});
    }
    return found;
  }

 private:
  PartialSpec partial_;
  QualitativeAnalysis analysis_;
};

}  // namespace

ModelKind model_kind() {
  return {"system", scenario_keys(), [](const Fields& scenario) -> std::unique_ptr<Model> {
            return std::make_unique<SystemModel>(scenario);
          }};
}

}  // namespace relsim::system
