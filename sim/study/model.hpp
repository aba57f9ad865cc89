#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/exact/solution.hpp"
#include "sim/input/field.hpp"
#include "sim/run/experiment.hpp"
#include "sim/study/measure_name.hpp"
#include "sim/study/monotonicity.hpp"

namespace relsim {

struct Explanation;
struct ExplainRequest;

/// One model with all its numbers filled in. It holds a spec and hands it to two sides that know
/// nothing of each other, or their agreement would prove nothing.
class Model {
 public:
  virtual ~Model() = default;

  /// Does the long work, if any, on which it depends which measures exist. It is called once,
  /// before any measure is added. If the deadline passes, measures that may exist are accepted.
  virtual void prepare(const Deadline& /*deadline*/) {}

  /// What is reported when the scenario lists no measures. All of them exist for this model.
  [[nodiscard]] virtual std::vector<std::string> usual_measures() const = 0;
  /// Appends a measure, or throws an InputError if it is unknown or does not exist here.
  virtual MeasureKind add_measure(const MeasureName& name) = 0;

  /// What the user should know of how the model was read, in whole sentences.
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }

  /// One solution for each measure added, in order.
  [[nodiscard]] virtual std::vector<Solution> solve(const Deadline& deadline) const = 0;
  /// The result may refer to this model, which must outlive it.
  [[nodiscard]] virtual Simulation simulation() const = 0;

  /// What theory says of a measure as these inputs change. It spares sizing most designs.
  [[nodiscard]] virtual MeasureMonotonicity monotonicity(
      std::size_t /*measure*/, std::span<const ParameterRole> inputs) const {
    return {std::vector(inputs.size(), Monotonicity::unknown)};
  }
  /// The exact factors of a measure whose monotonicity says that it is a product. It may throw
  /// NoExact.
  [[nodiscard]] virtual std::vector<Probability> solve_factors(std::size_t /*measure*/,
                                                               const Deadline& /*deadline*/) const {
    throw NoExact("the measure is no product");
  }
  /// The working behind the numbers. By default, a note that there is none to show.
  [[nodiscard]] virtual Explanation explain(const ExplainRequest& request,
                                            const Deadline& deadline) const;
};

/// A value of the scenario's `model` key.
struct ModelKind {
  std::string name;
  std::vector<std::string> keys;  ///< Its top-level keys, beside those of every scenario.
  std::unique_ptr<Model> (*read)(const Fields& scenario);
};

}  // namespace relsim
