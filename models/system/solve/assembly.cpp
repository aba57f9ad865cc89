#include "models/system/solve/assembly.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "models/system/solve/choose_process.hpp"

namespace relsim::system::solver {
namespace {

template <class Value>
void keep_distinct(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

Assembly::Assembly(Context& context, const Focus& focus, View view)
    : deadline_(context.deadline), diagram_(deadline_), functions_(context.spec.nodes()) {
  const std::vector<Module> modules = context.modules(focus);
  for (std::size_t index = 0; index < modules.size(); ++index) {
    for (const Module::Output& output : modules[index].outputs) {
      slots_.emplace(output.node, Slot{index, output.count_bits});
    }
  }
  processes_.reserve(modules.size());
  const auto is_output = [&](NodeId node) { return slots_.contains(node); };
  for (const NodeId output : leaves_in_order(context.spec, focus.roots, is_output)) {
    if (!functions_[output]) add_module(context, modules[slots_.at(output).module], view);
  }
  build_blocks(context.spec, focus.roots, functions_, diagram_, deadline_);
  gather_traits();
}

void Assembly::add_module(Context& context, const Module& module, View view) {
  deadline_.check();
  std::size_t index = processes_.size();
  if (!module.nodes.empty() && context.spec.is_copied(module.nodes.front())) {
    index = solved_.emplace(signature_of(context.spec, module), index).first->second;
  }
  if (index == processes_.size()) processes_.push_back(choose_process(context, module, view));
  process_of_.push_back(index);
  for (const Module::Output& output : module.outputs) {
    slots_.at(output.node).first_variable = variables_;
    functions_[output.node] = diagram_.variable(variables_);
    variables_ += 1 + static_cast<DecisionDiagram::Variable>(output.count_bits);
  }
}

void Assembly::gather_traits() {
  std::set<std::string> methods;
  for (const Process& process : processes_) {
    traits_.add(process.traits);
    methods.insert(process.traits.method.substr(0, process.traits.method.find(',')));
  }
  traits_.clockwork_units = 0;
  for (const std::size_t index : process_of_)
    traits_.clockwork_units += processes_[index].traits.clockwork_units;
  keep_distinct(traits_.kinks);
  keep_distinct(traits_.beats);
  if (processes_.empty()) {
    traits_.method = "a constant";
  } else if (process_of_.size() == 1) {
    traits_.method = processes_.front().traits.method;
    traits_.averages = processes_.front().traits.averages;
  } else {
    traits_.method = fmt::format("decision diagram of {} modules: {}", process_of_.size(),
                                 fmt::join(methods, "; "));
  }
}

Assembly::Ref Assembly::has_sound_units(NodeId part, int units) {
  const Slot& slot = slots_.at(part);
  Ref event = DecisionDiagram::always;
  for (int bit = slot.count_bits; bit-- > 0;) {
    const Ref is_set = diagram_.variable(slot.first_variable + 1 + static_cast<unsigned>(bit));
    event = (units >> bit) % 2 == 1 ? diagram_.choose(is_set, event, DecisionDiagram::never)
                                    : diagram_.choose(is_set, DecisionDiagram::never, event);
  }
  return event;
}

std::optional<std::size_t> Assembly::module_of(NodeId root) const {
  const auto slot = slots_.find(root);
  return slot == slots_.end() ? std::nullopt : std::optional(slot->second.module);
}

void Assembly::watch(const std::vector<Ref>& events) {
  std::vector<const std::vector<Outcome>*> groups;
  groups.reserve(process_of_.size());
  for (const std::size_t index : process_of_) groups.push_back(&processes_[index].outcomes);
  watched_.emplace(diagram_, events, std::move(groups), deadline_);
  odds_.resize(process_of_.size());
}

const BddProbability& Assembly::look(const Query& query) {
  std::vector<std::size_t> first_user;
  for (std::size_t module = 0; module < process_of_.size(); ++module) {
    if (module % 1024 == 1023) deadline_.check();
    const std::size_t index = process_of_[module];
    if (index < first_user.size()) {
      odds_[module] = odds_[first_user[index]];
    } else {
      first_user.push_back(module);
      processes_[index].look(query, odds_[module]);
    }
  }
  watched_->evaluate(odds_);
  return *watched_;
}

const Process* Assembly::sole_process(NodeId root) const {
  const bool is_sole =
      process_of_.size() == 1 && variables_ == 1 && diagram_[is_up(root)].variable == 0;
  return is_sole ? &processes_.front() : nullptr;
}

}  // namespace relsim::system::solver
