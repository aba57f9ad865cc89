#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/random/quantile.hpp"
#include "sim/study/result.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// Whether this entry of `parameters` is a law, and the median of one that is.
bool is_parameter_law(const Field& entry);
Quantity median_of(const Field& entry);

/// The uncertain parameters of a design, and the designs that their draws make. A draw gives a
/// value to every parameter of the scope.
class Uncertainty {
 public:
  /// Scores beyond this have a chance of 1e-6. A draw out there that the model cannot take is left
  /// out, as the negative values of a normal law must be. Any other is an error.
  static constexpr double remote_score = 4.75;

  Uncertainty(Scenario scenario, std::shared_ptr<const Scope> scope);

  /// How many parameters have a law, and the name of each.
  [[nodiscard]] std::size_t size() const { return drawn_.size(); }
  [[nodiscard]] const std::string& name(std::size_t law) const {
    return scope_->parameters[drawn_[law]].name;
  }
  /// "`a` and `b`".
  [[nodiscard]] std::string names() const;
  [[nodiscard]] std::vector<UncertainParameter> summaries() const;

  /// Whether a parameter can jump as the scores move: by a gap in its law, or by its expression.
  [[nodiscard]] bool has_jumps() const;
  /// Whether one jumps by its expression, and that reads a parameter with a continuous law.
  [[nodiscard]] bool has_thresholds() const;

  /// Asks for the value of each law in turn. A law may depend on the values before it.
  using Choose = std::function<double(std::size_t law, const Quantiles&)>;
  [[nodiscard]] std::vector<double> draw(const Choose& choose) const;
  [[nodiscard]] std::vector<double> draw_at(std::span<const double> scores) const;
  /// The draw of this number among independent ones.
  [[nodiscard]] std::vector<double> random_draw(const RunSettings& settings,
                                                std::uint64_t number) const;
  /// "lam = 0.002, p = 0.9".
  [[nodiscard]] std::string describe(std::span<const double> values) const;

  /// The design of a draw with these measures. Its work is not stored. An InputError names the
  /// draw.
  [[nodiscard]] Design design_at(std::span<const double> values,
                                 std::span<const MeasureRequest> measures,
                                 const Deadline& deadline) const;
  /// Throws an InputError if a law reaches values that the model cannot take.
  void check(std::span<const MeasureRequest> measures, const Deadline& deadline) const;

 private:
  /// How an uncertain parameter gets its value.
  struct Rule {
    std::size_t parameter;
    Field field;
    std::optional<Expression> formula;   ///< For one that follows others.
    std::optional<Quantiles> quantiles;  ///< For a law whose own numbers are certain.
  };

  [[nodiscard]] std::vector<Parameter> parameters_at(std::span<const double> values) const;
  [[nodiscard]] Quantiles law_given(const Rule& rule, std::span<const double> values) const;

  Scenario scenario_;
  std::shared_ptr<const Scope> scope_;
  std::vector<double> medians_;
  std::vector<Rule> rules_;
  std::vector<std::size_t> drawn_;
};

/// A derived measure that reads only parameters, which needs no design at each draw.
class ParameterFormula {
 public:
  explicit ParameterFormula(const Derivation& derivation);
  /// One for each measure, or none at all if any needs the model.
  static std::vector<ParameterFormula> all_of(std::span<const MeasureRequest> measures);

  double operator()(std::span<const double> values) const { return expression_.evaluate(values); }

 private:
  Expression expression_;
};

}  // namespace relsim
