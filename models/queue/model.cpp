#include "models/queue/model.hpp"

#include "models/queue/explain/explain.hpp"
#include "models/queue/monotonicity.hpp"
#include "models/queue/read/read.hpp"
#include "models/queue/read/structural.hpp"
#include "models/queue/simulate/rare/rare_method.hpp"
#include "models/queue/simulate/simulate.hpp"
#include "models/queue/solve/solver.hpp"

namespace relsim::queue {
namespace {

class QueueModel : public Model {
 public:
  explicit QueueModel(Spec spec) : spec_(std::move(spec)), features_(features_of(spec_)) {}

  void prepare(const Deadline& deadline) override {
    try {
      refined_ = refine_traffic(spec_, deadline);
    } catch (const OutOfTime&) {
      // The loads stay upper bounds, on which no measure is refused.
    }
  }

  [[nodiscard]] std::vector<std::string> usual_measures() const override {
    return usual_measures_of(observed());
  }

  MeasureKind add_measure(const MeasureName& name) override {
    measures_.push_back(read_measure(observed(), name));
    return kind_of(measures_.back().metric);
  }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& deadline) const override {
    Solver solver(spec_, deadline);
    std::vector<Solution> solutions;
    for (const Measure& measure : measures_) {
      const auto fixed = structural_value(spec_, features_, measure);
      solutions.push_back(fixed ? Solution{Exact{fixed->value, fixed->reason}}
                                : solver.solve(measure));
    }
    return solutions;
  }

  [[nodiscard]] Simulation simulation() const override {
    Simulation simulation;
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < measures_.size(); ++index) {
      if (const auto fixed = structural_value(spec_, features_, measures_[index])) {
        simulation.fixed.push_back({index, fixed->value});
      } else if (never_comes(spec_, measures_[index])) {
        simulation.unavailable.push_back(
            {index, "the network repeats itself without a loss there, so the time is infinite"});
      } else {
        open.push_back(index);
      }
    }
    simulation.experiments = plan_experiments(observed(), measures_, open);
    simulation.rare_method = [this](std::size_t index) {
      return rare_method(observed(), measures_[index], index);
    };
    return simulation;
  }

  [[nodiscard]] MeasureMonotonicity monotonicity(
      std::size_t measure, std::span<const ParameterRole> inputs) const override {
    return monotonicity_of(spec_, measures_[measure], inputs);
  }

  [[nodiscard]] Explanation explain(const ExplainRequest& request,
                                    const Deadline& deadline) const override {
    const auto variant = [this](const SpecChange& change, std::vector<Measure> measures) {
      auto model = std::make_unique<QueueModel>(*this);
      change(model->spec_);
      if (model->refined_) change(*model->refined_);
      model->features_ = features_of(model->spec_);
      model->measures_ = std::move(measures);
      return model;
    };
    return queue::explain(observed(), variant, request, deadline);
  }

 private:
  /// The spec with the best known loads. It serves to refuse measures and to plan simulations.
  [[nodiscard]] const Spec& observed() const { return refined_ ? *refined_ : spec_; }

  Spec spec_;  ///< As read. Exact values, structural values and monotonicity rest on this alone.
  Features features_;
  std::optional<Spec> refined_;
  std::vector<Measure> measures_;
};

std::unique_ptr<Model> read_model(const Fields& scenario) {
  return std::make_unique<QueueModel>(read_spec(scenario));
}

}  // namespace

ModelKind model_kind() { return {"queue", {"sources", "stations"}, read_model}; }

}  // namespace relsim::queue
