#include "models/life_test/model.hpp"

#include "models/life_test/read.hpp"
#include "models/life_test/simulate.hpp"
#include "models/life_test/solve/solve.hpp"

namespace relsim::life_test {
namespace {

/// These hold test by test, for the same lives: a later stop only adds to a test, and a further
/// unit only brings failures sooner.
Monotonicity monotonicity_in(const Spec& spec, Measure measure, ParameterKind kind) {
  if (measure == Measure::mean_life_estimate || measure == Measure::estimate_within)
    return Monotonicity::unknown;
  if (measure == Measure::failures_at_most)
    return reversed(monotonicity_in(spec, Measure::failures, kind));
  if (kind == ParameterKind::stop_time || kind == ParameterKind::stop_failures) {
    if (measure != Measure::no_failure) return Monotonicity::rising;
    return kind == ParameterKind::stop_failures ? Monotonicity::flat : Monotonicity::falling;
  }
  if (kind != ParameterKind::units || spec.total_time != never) return Monotonicity::unknown;
  if (measure == Measure::total_time) return Monotonicity::unknown;
  return measure == Measure::failures ? Monotonicity::rising : Monotonicity::falling;
}

class LifeTestModel final : public Model {
 public:
  explicit LifeTestModel(const Fields& scenario) : spec_(read_spec(scenario)) {}

  [[nodiscard]] std::vector<std::string> usual_measures() const override {
    return life_test::usual_measures(spec_);
  }

  MeasureKind add_measure(const MeasureName& name) override {
    const Request& request = spec_.measures.emplace_back(read_measure(name, spec_));
    if (request.is_probability()) return MeasureKind::probability;
    return request.measure == Measure::failures ? MeasureKind::number : MeasureKind::time;
  }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& deadline) const override {
    return life_test::solve(spec_, deadline);
  }
  [[nodiscard]] Simulation simulation() const override { return plan_simulation(spec_); }

  [[nodiscard]] MeasureMonotonicity monotonicity(
      std::size_t measure, std::span<const ParameterRole> inputs) const override {
    MeasureMonotonicity monotonicity;
    for (const ParameterRole& input : inputs)
      monotonicity.directions.push_back(
          monotonicity_in(spec_, spec_.measures[measure].measure, input.kind_as<ParameterKind>()));
    if (spec_.measures[measure].is_probability()) monotonicity.argument = Monotonicity::rising;
    return monotonicity;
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
