#include "models/life_test/model.hpp"

#include "models/life_test/read.hpp"
#include "models/life_test/simulate.hpp"
#include "models/life_test/solve/solve.hpp"

namespace relsim::life_test {
namespace {

/// These hold test by test, for the same lives: a later stop only adds to a test, and a further
/// unit only brings failures sooner.
Trend trend_of(const Spec& spec, Measure measure, const std::vector<std::string>& path) {
  if (measure == Measure::mean_life_estimate) return Trend::unknown;
  if (path.size() == 2 && path[0] == "stop") {
    if (measure != Measure::no_failure) return Trend::rising;
    return path[1] == "failures" ? Trend::flat : Trend::falling;
  }
  if (path != std::vector<std::string>{"units"} || spec.total_time != never) return Trend::unknown;
  if (measure == Measure::total_time) return Trend::unknown;
  return measure == Measure::failures ? Trend::rising : Trend::falling;
}

class LifeTestModel final : public Model {
 public:
  explicit LifeTestModel(const Fields& scenario) : spec_(read_spec(scenario)) {}

  [[nodiscard]] std::vector<std::string> usual_measures() const override {
    return life_test::usual_measures(spec_);
  }

  MeasureKind add_measure(const MeasureName& name) override {
    const Measure measure = spec_.measures.emplace_back(read_measure(name, spec_));
    if (measure == Measure::no_failure) return MeasureKind::probability;
    return measure == Measure::failures ? MeasureKind::number : MeasureKind::time;
  }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& deadline) const override {
    return life_test::solve(spec_, deadline);
  }
  [[nodiscard]] Simulation simulation() const override { return plan_simulation(spec_); }

  [[nodiscard]] Response response(std::size_t measure,
                                  std::span<const Input> inputs) const override {
    Response response;
    for (const Input& input : inputs)
      response.trends.push_back(trend_of(spec_, spec_.measures[measure], input.path));
    return response;
  }

 private:
  Spec spec_;
};

}  // namespace

ModelKind model_kind() {
  return {"life_test",
          {"units", "life", "replace", "stop"},
          [](const Fields& scenario) -> std::unique_ptr<Model> {
            return std::make_unique<LifeTestModel>(scenario);
          }};
}

}  // namespace relsim::life_test
