#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"

namespace relsim {

/// Boolean functions as reduced ordered binary decision diagrams that share their nodes. Variable 0
/// is tested first. Nothing recurses, so a diagram may be of any depth. Building one throws NoExact
/// past `max_nodes`.
class DecisionDiagram {
 public:
  /// A function. Equal functions have equal numbers, and a node's is above its children's.
  using Ref = std::uint32_t;
  using Variable = std::uint32_t;

  struct Node {
    Variable variable;  ///< `no_variable` for the two constants.
    Ref low, high;      ///< The function if the variable is false, and if it is true.
    bool operator==(const Node&) const = default;
  };

  static constexpr Ref never = 0;
  static constexpr Ref always = 1;
  static constexpr Variable no_variable = std::numeric_limits<Variable>::max();
  static constexpr std::size_t max_nodes = 4'000'000;

  explicit DecisionDiagram(const Deadline& deadline);

  Ref variable(Variable variable) { return node({variable, never, always}); }
  Ref choose(Ref condition, Ref then, Ref otherwise);
  Ref both(Ref a, Ref b) { return choose(a, b, never); }
  Ref either(Ref a, Ref b) { return choose(a, always, b); }
  Ref negation(Ref a) { return choose(a, never, always); }
  Ref at_least(std::size_t need, std::vector<Ref> members);

  [[nodiscard]] const Node& operator[](Ref ref) const { return nodes_[ref]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  struct Choice {
    Ref condition, then, otherwise;
    bool operator==(const Choice&) const = default;
  };
  struct CacheEntry {
    Choice choice{};
    Ref result = never;
  };

  Ref node(Node wanted);
  Ref& slot_for(const Node& wanted);
  void grow();
  CacheEntry& memory_of(const Choice& choice);
  std::optional<Ref> known(const Choice& choice);
  [[nodiscard]] Variable first_variable(const Choice& choice) const;
  [[nodiscard]] Choice given(const Choice& choice, Variable variable, bool value) const;

  std::vector<Node> nodes_;
  std::vector<Ref> slots_;          ///< Open addressing over `nodes_`; `never` marks a free slot.
  std::vector<CacheEntry> memory_;  ///< A newer result overwrites an older one.
  Deadline deadline_;
  std::size_t steps_ = 0;
};

}  // namespace relsim
