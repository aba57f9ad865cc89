#include "models/markov/model.hpp"

#include "models/markov/explain.hpp"
#include "models/markov/measures.hpp"
#include "models/markov/read.hpp"
#include "models/markov/simulate/simulation.hpp"
#include "models/markov/solve.hpp"

namespace relsim::markov {
namespace {

class MarkovModel final : public Model {
 public:
  explicit MarkovModel(const Fields& scenario) : spec_(read_spec(scenario)), measures_(spec_) {}

  [[nodiscard]] std::vector<std::string> usual_measures() const override {
    return measures_.usual();
  }
  MeasureKind add_measure(const MeasureName& name) override { return measures_.add(name); }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& deadline) const override {
    return markov::solve(spec_, deadline);
  }
  [[nodiscard]] Simulation simulation() const override { return plan_simulation(spec_); }
  [[nodiscard]] Explanation explain(const ExplainRequest& request,
                                    const Deadline& deadline) const override {
    return markov::explain(spec_, request, deadline);
  }

 private:
  Spec spec_;
  MeasureReader measures_;
};

std::unique_ptr<Model> read(const Fields& scenario) {
  return std::make_unique<MarkovModel>(scenario);
}

}  // namespace

ModelKind model_kind() {
  return {"markov", {"states", "initial", "up", "time", "transitions", "rewards"}, read};
}

}  // namespace relsim::markov
