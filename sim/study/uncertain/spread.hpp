#pragma once

#include <functional>
#include <vector>

#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {

/// The values of some measures at a sample of draws.
class DrawSample {
 public:
  struct Value {
    double value;  ///< NaN if there is none.
    double complement;
    double error = 0;  ///< The standard error, if it is an estimate.
  };

  void add(double weight, const std::vector<double>& scores, std::vector<Value> values);
  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  /// Nothing if the measure has a value at none of the draws.
  [[nodiscard]] std::optional<Spread> spread(std::size_t measure, MeasureKind kind,
                                             const Uncertainty& uncertainty) const;

 private:
  [[nodiscard]] Spread::Driver driver(std::size_t law, const std::vector<std::size_t>& draws,
                                      const std::vector<double>& ranks) const;
  /// The value at this score of the one law, from a line through the nearest draws.
  [[nodiscard]] double fitted_at(double score, std::vector<std::size_t> draws,
                                 const std::function<double(std::size_t)>& value_of) const;

  std::vector<double> weights_;
  std::vector<std::vector<double>>
      chances_;  ///< For each draw and law, the chance below its value.
  std::vector<std::vector<Value>> values_;
};

}  // namespace relsim
