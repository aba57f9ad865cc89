#include "models/system/solve/reward.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/system/solve/over_time.hpp"

namespace relsim::system::solver {
namespace {

using Operation = Expression::Operation;

constexpr std::size_t max_work = 5'000'000;
/// A term of so few nodes is taken level by level, which never cancels as `1 - system` would.
constexpr std::size_t few_nodes = 3;

NodeId node_of(const Spec& spec, std::size_t variable) {
  return variable == spec.nodes() ? *spec.system : variable;
}

Focus focus_on(const Spec& spec, const Expression& level) {
  Focus focus{.counts_units = true};
  for (const std::size_t variable : level.variables()) {
    const std::vector<NodeId> copies = spec.copies_of(node_of(spec, variable));
    focus.roots.insert(focus.roots.end(), copies.begin(), copies.end());
  }
  return focus;
}

int operands(Operation operation) {
  if (operation == Operation::number || operation == Operation::variable) return 0;
  return operation < Operation::add ? 1 : 2;
}

/// Returns the terms with a sum over its copies in place of each node that has some.
std::vector<Expression::Term> with_copies(const Spec& spec, const Expression& level) {
  std::vector<Expression::Term> terms;
  std::vector<std::size_t> moved;
  for (Expression::Term term : level.terms()) {
    if (operands(term.operation) > 0) term.left = moved[term.left];
    if (operands(term.operation) > 1) term.right = moved[term.right];
    std::vector<NodeId> copies;
    if (term.operation == Operation::variable && spec.is_copied(term.variable)) {
      // A copy that is added on top of the decision diagram leaves the rest of it as it is.
      copies = spec.copies_of(term.variable);
      term.variable = copies.back();
      copies.pop_back();
    }
    terms.push_back(term);
    for (; !copies.empty(); copies.pop_back()) {
      terms.push_back({.operation = Operation::variable, .variable = copies.back()});
      terms.push_back(
          {.operation = Operation::add, .left = terms.size() - 1, .right = terms.size() - 2});
    }
    moved.push_back(terms.size() - 1);
  }
  return terms;
}

bool is_linear(Operation operation) {
  return operation == Operation::add || operation == Operation::subtract ||
         operation == Operation::negate;
}

/// All undefined values become one that can be a key.
double apply(Operation operation, double left, double right) {
  const Expression one_step(
      {{.number = left}, {.number = right}, {.operation = operation, .left = 0, .right = 1}}, {});
  const double value = one_step.evaluate();
  return std::isnan(value) ? forever : value;
}

template <class Combine>
auto folded(std::vector<std::function<double(const BddProbability&)>> means, double start,
            Combine with) {
  return [means = std::move(means), start, with](const BddProbability& odds) {
    double result = start;
    for (const auto& mean : means) result = with(result, mean(odds));
    return result;
  };
}

}  // namespace

RewardMean::RewardMean(Context& context, const Expression& level, View view)
    : context_(context),
      terms_(with_copies(context.spec, level)),
      assembly_(context, focus_on(context.spec, level), view) {
  mean_ = mean(terms_.size() - 1, 1, DecisionDiagram::always);
  assembly_.watch(events_);
}

Exact RewardMean::over(Span span) {
  const double t = span.time;
  const Traits& traits = assembly_.traits();
  const Observable value = [&](const Query& query) { return mean_(assembly_.look(query)); };
  return exact_number(traits, t, context_.deadline, [&](const Mesh& mesh) {
    if (span.kind == Span::Kind::until)
      return t * mean_until(t, traits, mesh, context_.deadline, value);
    return span.is_long_run() ? long_run_mean(traits, context_.deadline, value)
                              : value({.time = t, .mesh = mesh});
  });
}

RewardMean::Mean RewardMean::mean(std::size_t term, double factor, Ref event) {
  const Expression::Term& top = terms_[term];
  if (nodes_in(term).size() > few_nodes) {
    if (is_linear(top.operation)) return mean_of_sum(term, factor, event);
    if (top.operation == Operation::multiply) return mean_of_product(term, factor, event);
    if (top.operation == Operation::divide) {
      const Levels inverse =
          combine(Operation::divide, {{1, DecisionDiagram::always}}, levels(top.right));
      return mean_given_levels(top.left, inverse, factor, event);
    }
  }
  return mean_by_levels(levels(term), factor, event);
}

RewardMean::Mean RewardMean::mean_by_levels(const Levels& levels, double factor, Ref event) {
  const std::size_t first = events_.size();
  std::vector<double> values;
  for (const auto& [value, when] : levels) {
    values.push_back(factor * value);
    events_.push_back(assembly_.diagram().both(event, when));
  }
  if (events_.size() > max_work) throw NoExact("the reward has too many different levels");
  return [first, values = std::move(values)](const BddProbability& odds) {
    double sum = 0;
    for (std::size_t index = 0; index < values.size(); ++index) {
      // A level that never occurs may be undefined.
      if (const double chance = odds.probability(first + index).yes; chance > 0) {
        sum += chance * values[index];
      }
    }
    return sum;
  };
}

RewardMean::Mean RewardMean::mean_of_sum(std::size_t term, double factor, Ref event) {
  std::vector<Mean> means;
  for (std::vector<std::pair<std::size_t, double>> open{{term, factor}}; !open.empty();) {
    const auto [index, scale] = open.back();
    open.pop_back();
    const Expression::Term& top = terms_[index];
    if (top.operation == Operation::negate) {
      open.emplace_back(top.left, -scale);
    } else if (is_linear(top.operation)) {
      open.emplace_back(top.left, scale);
      open.emplace_back(top.right, top.operation == Operation::add ? scale : -scale);
    } else {
      means.push_back(mean(index, scale, event));
    }
  }
  return folded(std::move(means), 0, std::plus());
}

RewardMean::Mean RewardMean::mean_of_product(std::size_t term, double factor, Ref event) {
  std::vector<std::size_t> factors;
  for (std::vector<std::size_t> open{term}; !open.empty();) {
    const std::size_t index = open.back();
    open.pop_back();
    if (terms_[index].operation == Operation::multiply) {
      open.insert(open.end(), {terms_[index].left, terms_[index].right});
    } else {
      factors.push_back(index);
    }
  }
  if (event != DecisionDiagram::always || !are_independent(factors)) {
    return mean_of_tied_factors(std::move(factors), factor, event);
  }
  std::vector<Mean> means;
  means.reserve(factors.size());
  for (const std::size_t index : factors) means.push_back(mean(index, 1, event));
  return folded(std::move(means), factor, std::multiplies());
}

/// The factor with the most nodes is left whole, and the others are taken level by level.
RewardMean::Mean RewardMean::mean_of_tied_factors(std::vector<std::size_t> factors, double factor,
                                                  Ref event) {
  const auto largest = std::max_element(factors.begin(), factors.end(), [&](auto a, auto b) {
    return nodes_in(a).size() < nodes_in(b).size();
  });
  const std::size_t kept = *largest;
  factors.erase(largest);
  Levels others{{1, DecisionDiagram::always}};
  for (const std::size_t index : factors)
    others = combine(Operation::multiply, others, levels(index));
  return mean_given_levels(kept, others, factor, event);
}

RewardMean::Mean RewardMean::mean_given_levels(std::size_t term, const Levels& scales,
                                               double factor, Ref event) {
  std::vector<Mean> means;
  for (const auto& [scale, when] : scales) {
    const Ref both = assembly_.diagram().both(event, when);
    if (scale != 0 && both != DecisionDiagram::never)
      means.push_back(mean(term, factor * scale, both));
  }
  return folded(std::move(means), 0, std::plus());
}

RewardMean::Levels RewardMean::levels(std::size_t term) {
  const Spec& spec = context_.spec;
  const Levels no_operand{{0, DecisionDiagram::always}};
  std::map<std::size_t, Levels> found;
  for (const std::size_t index : terms_under(term)) {
    const Expression::Term& top = terms_[index];
    Levels& own = found[index];
    if (top.operation == Operation::number) {
      own = {{top.number, DecisionDiagram::always}};
    } else if (top.operation != Operation::variable) {
      own = combine(top.operation, found.at(top.left),
                    operands(top.operation) == 2 ? found.at(top.right) : no_operand);
    } else if (spec.is_part(top.variable)) {
      for (int units = 0; units <= spec.parts[top.variable].count; ++units) {
        own[units] = assembly_.has_sound_units(top.variable, units);
      }
    } else {
      const Ref up = assembly_.is_up(node_of(spec, top.variable));
      own = {{0, assembly_.diagram().negation(up)}, {1, up}};
    }
  }
  return found.at(term);
}

RewardMean::Levels RewardMean::combine(Operation operation, const Levels& left,
                                       const Levels& right) {
  context_.deadline.check();
  if ((work_ += left.size() * right.size()) > max_work) {
    throw NoExact("the reward has too many different levels");
  }
  DecisionDiagram& diagram = assembly_.diagram();
  Levels result;
  for (const auto& [left_value, left_event] : left) {
    for (const auto& [right_value, right_event] : right) {
      const Ref both = diagram.both(left_event, right_event);
      if (both == DecisionDiagram::never) continue;
      Ref& event = result.emplace(apply(operation, left_value, right_value), DecisionDiagram::never)
                       .first->second;
      event = diagram.either(event, both);
    }
  }
  return result;
}

/// Each after its operands, and the term itself last.
std::vector<std::size_t> RewardMean::terms_under(std::size_t term) const {
  std::vector<std::size_t> under{term};
  for (std::size_t next = 0; next < under.size(); ++next) {
    const Expression::Term& top = terms_[under[next]];
    if (operands(top.operation) > 0) under.push_back(top.left);
    if (operands(top.operation) > 1) under.push_back(top.right);
  }
  std::sort(under.begin(), under.end());
  under.erase(std::unique(under.begin(), under.end()), under.end());
  return under;
}

std::vector<NodeId> RewardMean::nodes_in(std::size_t term) const {
  std::set<NodeId> nodes;
  for (const std::size_t index : terms_under(term)) {
    if (terms_[index].operation != Operation::variable) continue;
    nodes.insert(node_of(context_.spec, terms_[index].variable));
  }
  return {nodes.begin(), nodes.end()};
}

bool RewardMean::are_independent(const std::vector<std::size_t>& terms) const {
  std::map<std::size_t, std::size_t> term_of_module;
  for (const std::size_t term : terms) {
    for (const NodeId node : nodes_in(term)) {
      const std::optional<std::size_t> module = assembly_.module_of(node);
      if (!module || term_of_module.emplace(*module, term).first->second != term) return false;
    }
  }
  return true;
}

}  // namespace relsim::system::solver
