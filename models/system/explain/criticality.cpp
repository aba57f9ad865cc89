#include "models/system/explain/criticality.hpp"

#include <algorithm>
#include <utility>

#include "models/system/solve/choose_process.hpp"
#include "models/system/solve/over_time.hpp"
#include "models/system/solve/structure/structure_function.hpp"

namespace relsim::system::solver {
namespace {

Outcome with_flipped(Outcome outcome, std::size_t output) {
  outcome[output].flip();
  return outcome;
}

double count_falls(const Outcome& before, const Outcome& after) {
  double falls = 0;
  for (std::size_t output = 0; output < before.size(); ++output) {
    if (before[output] && !after[output]) ++falls;
  }
  return falls;
}

}  // namespace

Criticality::Criticality(Context& context, const std::function<bool(NodeId)>& is_element,
                         Moment moment)
    : deadline_(context.deadline), time_(moment.time.value_or(forever)) {
  const Spec& spec = context.spec;
  const std::vector<NodeId> leaves = leaves_in_order(spec, {*spec.system}, is_element);
  const std::vector<Module> modules = split(spec, context.dependence, {.roots = leaves});
  std::map<NodeId, const Module*> module_of;
  for (const Module& module : modules) {
    for (const Module::Output& output : module.outputs) module_of[output.node] = &module;
  }
  DecisionDiagram diagram(deadline_);
  NodeFunctions functions(spec.nodes());
  DecisionDiagram::Variable variables = 0;
  groups_.reserve(modules.size());
  for (const NodeId leaf : leaves) {
    if (functions[leaf]) continue;
    add_group(context, *module_of.at(leaf));
    for (; variables < elements_.size(); ++variables) {
      functions[elements_[variables]] = diagram.variable(variables);
    }
  }
  build_blocks(spec, {*spec.system}, functions, diagram, deadline_);
  std::vector<const std::vector<Outcome>*> outcomes;
  outcomes.reserve(groups_.size());
  for (const Group& group : groups_) outcomes.push_back(&group.outcomes);
  system_.emplace(diagram, std::vector{*functions[*spec.system]}, std::move(outcomes), deadline_);
}

void Criticality::add_group(Context& context, const Module& module) {
  deadline_.check();
  const bool recovers =
      std::any_of(module.outputs.begin(), module.outputs.end(),
                  [&](const auto& output) { return context.dependence.recovers(output.node); });
  const View view = !recovers          ? View::first_failure
                    : time_ == forever ? View::long_run
                                       : View::running;
  Group& group = groups_.emplace_back(Group{choose_process(context, module, view)});
  traits_.add(group.process.traits);
  group.outcomes = group.process.outcomes;
  for (std::size_t index = 0; index < group.outcomes.size(); ++index) {
    group.index_of.emplace(group.outcomes[index], index);
  }
  const auto add_outcome = [&](const Outcome& outcome) {
    if (group.index_of.emplace(outcome, group.outcomes.size()).second)
      group.outcomes.push_back(outcome);
  };
  for (std::size_t output = 0; output < module.outputs.size(); ++output) {
    deadline_.check();
    elements_.push_back(module.outputs[output].node);
    slots_.push_back({groups_.size() - 1, output});
    for (const Outcome& outcome : group.process.outcomes)
      add_outcome(with_flipped(outcome, output));
  }
}

Probability Criticality::system_up() {
  return {mean(false, [&] { return system_->probability(0).yes; }),
          mean(false, [&] { return system_->probability(0).no; })};
}

Probability Criticality::up_now(std::size_t element) const {
  const Slot slot = slots_[element];
  const std::vector<double>& probabilities = (*current_)[slot.group].probabilities;
  Probability up{0, 0};
  for (std::size_t outcome = 0; outcome < probabilities.size(); ++outcome)
    (groups_[slot.group].outcomes[outcome][slot.output] ? up.yes : up.no) += probabilities[outcome];
  return up;
}

Probability Criticality::up(std::size_t element) {
  return {mean(false, [&] { return up_now(element).yes; }),
          mean(false, [&] { return up_now(element).no; })};
}

double Criticality::mean_of(
    const std::function<double(const std::vector<Probability>&)>& function) {
  return mean(false, [&] {
    std::vector<Probability> ups(elements_.size());
    for (std::size_t element = 0; element < ups.size(); ++element) ups[element] = up_now(element);
    return function(ups);
  });
}

double Criticality::system_down_if_up(std::size_t element) {
  const Slot slot = slots_[element];
  const Group& group = groups_[slot.group];
  return mean(false, [&] {
    std::vector<GroupDistribution> odds = without_flows_;
    std::vector<double>& probabilities = odds[slot.group].probabilities;
    for (std::size_t index = 0; index < group.process.outcomes.size(); ++index) {
      if (group.outcomes[index][slot.output]) continue;
      probabilities[group.index_of.at(with_flipped(group.outcomes[index], slot.output))] +=
          std::exchange(probabilities[index], 0);
    }
    system_->evaluate(odds);
    const double down = system_->probability(0).no;
    system_->evaluate(without_flows_);
    return down;
  });
}

// If the element were to fail at a rate of 1, the system would fail at the rate that is sought.
double Criticality::critical_while(std::size_t element, bool is_up) {
  const Slot slot = slots_[element];
  const Group& group = groups_[slot.group];
  return mean(false, [&] {
    const std::vector<double>& probabilities = (*current_)[slot.group].probabilities;
    std::vector<GroupDistribution::Flow> flows;
    for (std::size_t index = 0; index < probabilities.size(); ++index) {
      const Outcome& outcome = group.outcomes[index];
      if (outcome[slot.output] != is_up) continue;
      const std::size_t other = group.index_of.at(with_flipped(outcome, slot.output));
      flows.push_back({is_up ? index : other, is_up ? other : index, probabilities[index]});
    }
    return rate_of_falling_by(slot.group, std::move(flows));
  });
}

double Criticality::failures_caused(std::size_t element) {
  const Slot slot = slots_[element];
  const std::vector<Outcome>& outcomes = groups_[slot.group].outcomes;
  return mean(true, [&] {
    std::vector<GroupDistribution::Flow> flows;
    for (const auto& [from, to, rate] : (*current_)[slot.group].flows) {
      if (!outcomes[from][slot.output] || outcomes[to][slot.output]) continue;
      flows.push_back({from, to, rate / count_falls(outcomes[from], outcomes[to])});
    }
    return rate_of_falling_by(slot.group, std::move(flows));
  });
}

void Criticality::look(const Query& query) {
  deadline_.check();
  const QueryKey key{query.clock, query.mesh.cells, query.with_flows};
  if (!seen_.contains(key)) {
    std::vector<GroupDistribution> odds(groups_.size());
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      groups_[group].process.look(query, odds[group]);
    }
    seen_.emplace(key, std::move(odds));
  }
  if (current_ == &seen_.at(key)) return;
  current_ = &seen_.at(key);
  without_flows_.clear();
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    without_flows_.push_back({(*current_)[group].probabilities});
    without_flows_.back().probabilities.resize(groups_[group].outcomes.size(), 0);
  }
  system_->evaluate(without_flows_);
}

double Criticality::mean(bool with_flows, const std::function<double()>& read) {
  const auto at = [&](Query query) {
    query.with_flows = with_flows;
    look(query);
    return read();
  };
  const auto result = [&](const Mesh& mesh) {
    return time_ == forever ? long_run_mean(traits_, deadline_, at)
                            : at({.time = time_, .mesh = mesh});
  };
  return exact_number(traits_, time_, deadline_, result).value;
}

double Criticality::rate_of_falling_by(std::size_t group,
                                       std::vector<GroupDistribution::Flow> flows) {
  without_flows_[group].flows = std::move(flows);
  const double rate = system_->rate_of_falling(0);
  without_flows_[group].flows.clear();
  return rate;
}

}  // namespace relsim::system::solver
