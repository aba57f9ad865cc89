#include "sim/study/uncertain/uncertainty.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"
#include "sim/random/sobol.hpp"
#include "sim/study/derived/derivation.hpp"
#include "sim/study/parameter_values.hpp"

namespace relsim {
namespace {

/// The place stays in front, where an editor looks for it.
[[noreturn]] void fail_with(const InputError& error, const std::string& circumstance) {
  const std::string text = error.what();
  const std::size_t colon = text.find(": ");
  throw InputError(Place::of(text.substr(0, colon)),
                   fmt::format("{} ({})", text.substr(colon + 2), circumstance));
}

bool reads_uncertain(const Field& law) {
  bool found = false;
  const auto watched = std::make_shared<Scope>(law.scope());
  watched->on_expression = [&](std::string_view text, const Place& /*place*/,
                               const ParameterRole& /*role*/) {
    found |= !over_uncertain(law.with_text(law.key(), std::string(text))).variables().empty();
  };
  std::ignore = read_parameter_law(law.with_scope(watched));
  return found;
}

std::vector<Expression::Term> over_parameters(const Derivation& derivation) {
  std::vector<Expression::Term> terms = derivation.formula.terms();
  for (Expression::Term& term : terms) {
    if (term.operation == Expression::Operation::variable)
      term.variable = derivation.inputs[term.variable].index;
  }
  return terms;
}

}  // namespace

bool is_parameter_law(const Field& entry) {
  return entry.is_map() && (entry.peek("law") || !entry.peek("description"));
}

Quantity median_of(const Field& entry) {
  ParameterLaw read = read_parameter_law(entry);
  const double median = Quantiles(std::move(read.law)).at_score(0);
  if (!std::isfinite(median)) {
    entry.fail(fmt::format("the median of `{}` is beyond what a number can hold; check its law",
                           entry.key()));
  }
  return {median, read.dimension};
}

Uncertainty::Uncertainty(Scenario scenario, std::shared_ptr<const Scope> scope)
    : scenario_(std::move(scenario)), scope_(std::move(scope)) {
  const std::vector<Field> fields = scenario_.parameter_fields(scope_);
  Scope above = *scope_;
  above.parameters.clear();
  above.uncertain.clear();
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Parameter& parameter = scope_->parameters[i];
    medians_.push_back(parameter.quantity.value);
    if (scope_->is_uncertain(parameter.name)) {
      Rule rule{i, fields[i].with_scope(std::make_shared<const Scope>(above))};
      if (rule.field.is_map()) {
        drawn_.push_back(i);
        check_limit(rule.field.key_place(), drawn_.size(), ScrambledSobol::max_dimensions,
                    "uncertain parameters");
        if (!reads_uncertain(rule.field))
          rule.quantiles.emplace(read_parameter_law(rule.field).law);
      } else {
        rule.formula = over_uncertain(rule.field);
      }
      // Only a law that is read anew at each draw needs to keep a scope of its own.
      if (rule.formula || rule.quantiles) rule.field = fields[i];
      rules_.push_back(std::move(rule));
      above.uncertain.push_back(parameter.name);
    }
    above.parameters.push_back(parameter);
  }
}

std::string Uncertainty::names() const {
  std::vector<std::string> all;
  for (std::size_t law = 0; law < size(); ++law) all.push_back(name(law));
  return quoted_list(all, "and");
}

bool Uncertainty::has_thresholds() const {
  std::vector<bool> is_continuous(medians_.size());
  for (const Rule& rule : rules_) {
    if (!rule.formula) {
      is_continuous[rule.parameter] = !rule.quantiles || !rule.quantiles->law().is_discrete();
      continue;
    }
    is_continuous[rule.parameter] = std::ranges::any_of(
        rule.formula->variables(), [&](std::size_t i) { return is_continuous[i]; });
    if (is_continuous[rule.parameter] &&
        relsim::has_jumps(intervals::Formula(rule.formula->terms(), 0)))
      return true;
  }
  return false;
}

bool Uncertainty::has_jumps() const {
  return std::ranges::any_of(rules_, [](const Rule& rule) {
    if (rule.formula) return relsim::has_jumps(intervals::Formula(rule.formula->terms(), 0));
    return !rule.quantiles || rule.quantiles->law().has_atoms() ||
           rule.quantiles->law().mixture() != nullptr;
  });
}

std::vector<UncertainParameter> Uncertainty::summaries() const {
  const double score = normal_score(0.95);
  const auto is_nested = [](const Rule& rule) { return !rule.formula && !rule.quantiles; };
  // A law whose own numbers are uncertain has no formula for its quantiles.
  std::vector<std::vector<double>> sample;
  for (std::uint64_t i = 0; i < 4000 && std::ranges::any_of(rules_, is_nested); ++i) {
    try {
      sample.push_back(random_draw({}, i));
    } catch (const InputError&) {
      // The run itself reports such draws.
    }
  }
  std::vector<UncertainParameter> all;
  for (const Rule& rule : rules_) {
    if (rule.formula) continue;
    std::ranges::sort(sample, {},
                      [&](const std::vector<double>& values) { return values[rule.parameter]; });
    const auto at = [&](double z) {
      if (rule.quantiles) return rule.quantiles->at_score(z);
      const auto index =
          static_cast<std::size_t>(normal_below(z) * static_cast<double>(sample.size()));
      return sample.empty() ? medians_[rule.parameter] : sample[index][rule.parameter];
    };
    const Parameter& parameter = scope_->parameters[rule.parameter];
    all.push_back({parameter.name, parameter.quantity.dimension, at(-score), at(0), at(score)});
  }
  return all;
}

Quantiles Uncertainty::law_given(const Rule& rule, std::span<const double> values) const {
  const auto scope = std::make_shared<Scope>(rule.field.scope());
  for (std::size_t i = 0; i < scope->parameters.size(); ++i)
    scope->parameters[i].quantity.value = values[i];
  try {
    return Quantiles(read_parameter_law(rule.field.with_scope(scope)).law);
  } catch (const InputError& error) {
    fail_with(error, "at the draw " + describe(values.first(rule.parameter)));
  }
}

std::vector<double> Uncertainty::draw(const Choose& choose) const {
  std::vector<double> values = medians_;
  std::size_t law = 0;
  for (const Rule& rule : rules_) {
    double& value = values[rule.parameter];
    if (rule.formula) {
      value = rule.formula->evaluate(values);
    } else {
      value = rule.quantiles ? choose(law, *rule.quantiles) : choose(law, law_given(rule, values));
      ++law;
    }
    if (std::isfinite(value)) continue;
    rule.field.fail(fmt::format("`{}` must be a finite number, but is {} at the draw {}",
                                rule.field.key(), std::isnan(value) ? "undefined" : "infinite",
                                describe(std::span(values).first(rule.parameter + 1))));
  }
  return values;
}

std::vector<double> Uncertainty::draw_at(std::span<const double> scores) const {
  return draw(
      [&](std::size_t law, const Quantiles& quantiles) { return quantiles.at_score(scores[law]); });
}

std::vector<double> Uncertainty::random_draw(const RunSettings& settings,
                                             std::uint64_t number) const {
  Stream stream(StreamAddress(~settings.seed, settings.sampler) / number);
  return draw([&](std::size_t /*law*/, const Quantiles& quantiles) {
    return quantiles.at_score(normal_score(stream.uniform()));
  });
}

std::string Uncertainty::describe(std::span<const double> values) const {
  std::vector<std::string> parts;
  for (const std::size_t index : drawn_) {
    if (index < values.size())
      parts.push_back(fmt::format("{} = {:.6g}", scope_->parameters[index].name, values[index]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<Parameter> Uncertainty::parameters_at(std::span<const double> values) const {
  std::vector<Parameter> parameters = scope_->parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) parameters[i].quantity.value = values[i];
  return parameters;
}

Design Uncertainty::design_at(std::span<const double> values,
                              std::span<const MeasureRequest> measures,
                              const Deadline& deadline) const {
  try {
    Design design = scenario_.bare_design(parameters_at(values), deadline);
    design.origin = nullptr;
    const Field blamed =
        scenario_.fields(design.scope).find("measure").value_or(scenario_.blamed(design.scope));
    for (const MeasureRequest& measure : measures) {
      const Field item = blamed.with_text("measure", measure.name);
      measure.at ? design.add_curve_point(item, item, *measure.at) : design.add_measure(item);
    }
    return design;
  } catch (const InputError& error) {
    fail_with(error,
              fmt::format(
                  "at the draw {}; give each uncertain parameter a law that keeps to valid values",
                  describe(values)));
  }
}

void Uncertainty::check(std::span<const MeasureRequest> measures, const Deadline& deadline) const {
  const bool needs_model = ParameterFormula::all_of(measures).empty();
  std::vector<double> scores(size());
  for (double& score : scores) {
    // The middle one finds a continuous law where a whole number is needed.
    for (const double z : {0.3, -remote_score, remote_score}) {
      if (deadline.passed()) return;
      score = z;
      const std::vector<double> values = draw_at(scores);
      if (needs_model) std::ignore = design_at(values, measures, deadline);
    }
    score = 0;
  }
}

ParameterFormula::ParameterFormula(const Derivation& derivation)
    : expression_(over_parameters(derivation), derivation.dimension) {}

std::vector<ParameterFormula> ParameterFormula::all_of(std::span<const MeasureRequest> measures) {
  std::vector<ParameterFormula> formulas;
  for (const MeasureRequest& measure : measures) {
    if (!measure.derivation ||
        std::ranges::any_of(measure.derivation->inputs, &Derivation::Input::is_term))
      return {};
    formulas.emplace_back(*measure.derivation);
  }
  return formulas;
}

}  // namespace relsim
