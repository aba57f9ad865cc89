#include "sim/study/no_model.hpp"

#include <fmt/format.h>

#include "sim/study/explanation.hpp"

namespace relsim {
namespace {

class NoModel final : public Model {
 public:
  [[nodiscard]] std::vector<std::string> usual_measures() const override { return {}; }

  MeasureKind add_measure(const MeasureName& name) override {
    name.field.fail(
        fmt::format("unknown name `{}`; define it under `parameters`, or add the key `model` if it "
                    "is a measure of one",
                    name.field.text()));
  }

  [[nodiscard]] std::vector<Solution> solve(const Deadline& /*deadline*/) const override {
    return {};
  }
  [[nodiscard]] Simulation simulation() const override { return {}; }

  [[nodiscard]] Explanation explain(const ExplainRequest& /*request*/,
                                    const Deadline& /*deadline*/) const override {
    Explanation explanation;
    explanation.notes = {"This file has no `model`, so there is no structure to show."};
    return explanation;
  }
};

}  // namespace

const ModelKind& no_model_kind() {
  static const ModelKind kind{"", {}, [](const Fields& /*scenario*/) -> std::unique_ptr<Model> {
                                return std::make_unique<NoModel>();
                              }};
  return kind;
}

}  // namespace relsim
