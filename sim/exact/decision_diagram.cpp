#include "sim/exact/decision_diagram.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

using Ref = DecisionDiagram::Ref;

constexpr std::size_t first_slots = 64;
constexpr std::size_t steps_between_checks = 1 << 14;

std::size_t hash(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  return ((((a * golden + b) * golden) + c) * golden) >> 32;
}

}  // namespace

DecisionDiagram::DecisionDiagram(const Deadline& deadline)
    : nodes_{{no_variable, never, never}, {no_variable, always, always}},
      slots_(first_slots, never),
      memory_(first_slots / 2),
      deadline_(deadline) {}

Ref DecisionDiagram::choose(Ref condition, Ref then, Ref otherwise) {
  const Choice whole{condition, then, otherwise};
  if (const auto result = known(whole)) return *result;

  struct Task {
    Choice choice;
    bool halves_done;
  };
  std::vector<Task> tasks{{whole, false}};
  std::vector<Ref> results;
  while (!tasks.empty()) {
    if (++steps_ % steps_between_checks == 0) deadline_.check();
    const auto [choice, halves_done] = tasks.back();
    tasks.pop_back();
    if (halves_done) {
      const Ref high = results.back();
      results.pop_back();
      results.back() = node({first_variable(choice), results.back(), high});
      memory_of(choice) = {choice, results.back()};
    } else if (const auto result = known(choice)) {
      results.push_back(*result);
    } else {
      const Variable first = first_variable(choice);
      tasks.push_back({choice, true});
      tasks.push_back({given(choice, first, true), false});
      tasks.push_back({given(choice, first, false), false});
    }
  }
  return results.back();
}

Ref DecisionDiagram::at_least(std::size_t need, std::vector<Ref> members) {
  // From the last variable up, each member is put on top of what is built, which is not copied.
  std::stable_sort(members.begin(), members.end(),
                   [&](Ref a, Ref b) { return nodes_[a].variable > nodes_[b].variable; });
  std::vector<Ref> reached(need + 1, never);  // The index counts the true members so far.
  reached[0] = always;
  for (std::size_t seen = 1; seen <= members.size(); ++seen) {
    const std::size_t to_come = members.size() - seen;
    for (std::size_t k = std::min(need, seen); k > 0 && k + to_come >= need; --k) {
      reached[k] = choose(members[seen - 1], reached[k - 1], reached[k]);
    }
  }
  return reached[need];
}

Ref DecisionDiagram::node(Node wanted) {
  if (wanted.low == wanted.high) return wanted.low;
  Ref& slot = slot_for(wanted);
  if (slot != never) return slot;
  if (nodes_.size() >= max_nodes) {
    throw NoExact(fmt::format("the decision diagram has more than {} nodes", max_nodes));
  }
  const auto added = static_cast<Ref>(nodes_.size());
  slot = added;
  nodes_.push_back(wanted);
  if (2 * nodes_.size() > slots_.size()) grow();
  return added;
}

Ref& DecisionDiagram::slot_for(const Node& wanted) {
  for (std::size_t index = hash(wanted.variable, wanted.low, wanted.high);; ++index) {
    Ref& slot = slots_[index & (slots_.size() - 1)];
    if (slot == never || nodes_[slot] == wanted) return slot;
  }
}

void DecisionDiagram::grow() {
  deadline_.check();
  slots_.assign(2 * slots_.size(), never);
  for (Ref ref = always + 1; ref < nodes_.size(); ++ref) slot_for(nodes_[ref]) = ref;

  std::vector<CacheEntry> older(slots_.size() / 2);
  older.swap(memory_);
  for (const CacheEntry& entry : older) {
    if (entry.choice.condition != never) memory_of(entry.choice) = entry;
  }
}

DecisionDiagram::CacheEntry& DecisionDiagram::memory_of(const Choice& choice) {
  return memory_[hash(choice.condition, choice.then, choice.otherwise) & (memory_.size() - 1)];
}

std::optional<Ref> DecisionDiagram::known(const Choice& choice) {
  const auto [condition, then, otherwise] = choice;
  if (condition == always || then == otherwise) return then;
  if (condition == never) return otherwise;
  if (then == always && otherwise == never) return condition;

  const Node top = nodes_[condition];
  if (top.low == never && top.high == always && top.variable < nodes_[then].variable &&
      top.variable < nodes_[otherwise].variable) {
    return node({top.variable, otherwise, then});
  }
  const CacheEntry& entry = memory_of(choice);
  return entry.choice == choice ? std::optional(entry.result) : std::nullopt;
}

DecisionDiagram::Variable DecisionDiagram::first_variable(const Choice& choice) const {
  return std::min({nodes_[choice.condition].variable, nodes_[choice.then].variable,
                   nodes_[choice.otherwise].variable});
}

DecisionDiagram::Choice DecisionDiagram::given(const Choice& choice, Variable variable,
                                               bool value) const {
  const auto half = [&](Ref ref) {
    const Node& top = nodes_[ref];
    if (top.variable != variable) return ref;
    return value ? top.high : top.low;
  };
  return {half(choice.condition), half(choice.then), half(choice.otherwise)};
}

}  // namespace relsim
