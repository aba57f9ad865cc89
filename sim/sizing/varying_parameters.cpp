#include "sim/sizing/varying_parameters.hpp"

#include <algorithm>
#include <set>

#include "sim/input/tokens.hpp"

namespace relsim::sizing {
namespace {

using Term = Formula::Term;

constexpr std::size_t max_terms = 200'000;

/// Appends `more`, and returns where its last term went.
std::size_t splice(std::vector<Term>& terms, const std::vector<Term>& more) {
  const std::size_t offset = terms.size();
  for (Term term : more) {
    term.left += offset;
    term.right += offset;
    terms.push_back(term);
  }
  return terms.size() - 1;
}

std::string texts_of(const Node& node) {
  std::string text = node.text;
  for (const NodePtr& item : node.items) text += " " + texts_of(*item);
  for (const Node::Entry& entry : node.entries) {
    if (entry.key != "law" && entry.key != "description") text += " " + texts_of(*entry.value);
  }
  return text;
}

/// It only tells which axes a law reads. No direction is ever taken from an uncertain parameter.
Formula stand_in_for_law(const AxisSet& axes, std::size_t first_measure) {
  std::vector<Term> terms{{.number = 0}};
  for (const std::size_t axis : axes) {
    terms.push_back({.operation = Operation::variable, .variable = axis});
    terms.push_back(
        {.operation = Operation::add, .left = terms.size() - 2, .right = terms.size() - 1});
  }
  return {std::move(terms), first_measure};
}

}  // namespace

VaryingParameters::VaryingParameters(const Space& space, const std::shared_ptr<const Scope>& scope)
    : axes_(space.axes.size()) {
  Scope above{scope->time_unit};
  const std::vector<Field> fields = space.scenario->parameter_fields(scope);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Parameter& parameter = scope->parameters[i];
    const bool has_unit = parameter.quantity.dimension != Dimension::bare;
    const auto axis = std::ranges::find(space.axes, parameter.name, &Axis::name);
    const bool is_swept = std::ranges::count(space.fixed, parameter.name, &Parameter::name) > 0;
    if (axis != space.axes.end()) {
      const Term variable{.operation = Operation::variable,
                          .variable = static_cast<std::size_t>(axis - space.axes.begin())};
      parameters_.emplace(parameter.name, Definition{Formula({variable}, axes_), has_unit});
    } else if (!is_swept && fields[i].is_map()) {
      if (const AxisSet axes = axes_in(texts_of(fields[i].node())); !axes.empty()) {
        parameters_.emplace(parameter.name, Definition{stand_in_for_law(axes, axes_), has_unit});
      }
    } else if (!is_swept && !axes_in(fields[i].text()).empty()) {
      parameters_.emplace(parameter.name,
                          Definition{parse(fields[i].text(), fields[i].place(), above), has_unit});
    }
    above.parameters.push_back(parameter);
  }
}

AxisSet VaryingParameters::axes_in(std::string_view text) const {
  std::set<std::size_t> axes;
  for (const Token& token : tokenize(text)) {
    const auto found = parameters_.find(token.text);
    if (found == parameters_.end()) continue;
    const Formula& formula = found->second.formula;
    for (const std::size_t axis : formula.variables(formula.whole())) axes.insert(axis);
  }
  return {axes.begin(), axes.end()};
}

Formula VaryingParameters::parse(std::string_view text, const Place& place, const Scope& scope,
                                 const Variables& measures) const {
  struct Reference {
    const Definition* parameter;
    std::size_t measure;
  };
  std::vector<Reference> references;
  Variables variables;
  variables.index_of = [&](const std::string& name) -> std::optional<std::size_t> {
    if (const auto measure = measures.index_of ? measures.index_of(name) : std::nullopt) {
      references.push_back({nullptr, *measure});
    } else if (const auto found = parameters_.find(name); found != parameters_.end()) {
      references.push_back({&found->second, 0});
    } else {
      return std::nullopt;
    }
    return references.size() - 1;
  };
  variables.is_defined = [&](const std::string& word) {
    return has(word) || (measures.is_defined && measures.is_defined(word));
  };
  variables.has_unit = [&](std::size_t index) {
    const Reference& reference = references[index];
    return reference.parameter != nullptr
               ? reference.parameter->has_unit
               : measures.has_unit && measures.has_unit(reference.measure);
  };
  const Expression expression = parse_expression(text, place, scope, variables);

  std::vector<Term> terms;
  std::vector<std::size_t> moved_to(expression.terms().size());
  for (std::size_t i = 0; i < moved_to.size(); ++i) {
    Term term = expression.terms()[i];
    const Reference* reference =
        term.operation == Operation::variable ? &references[term.variable] : nullptr;
    if (reference != nullptr && reference->parameter != nullptr) {
      moved_to[i] = splice(terms, reference->parameter->formula.terms());
    } else {
      terms.push_back({term.operation, term.number,
                       reference != nullptr ? axes_ + reference->measure : 0, moved_to[term.left],
                       moved_to[term.right]});
      moved_to[i] = terms.size() - 1;
    }
    if (terms.size() > max_terms) {
      throw InputError(place, "with its parameters written out, this is too long; simplify them");
    }
  }
  return {std::move(terms), axes_};
}

}  // namespace relsim::sizing
