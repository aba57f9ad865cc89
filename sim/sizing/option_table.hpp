#pragma once

#include "sim/sizing/knapsack.hpp"
#include "sim/sizing/separation.hpp"

namespace relsim::sizing {

/// What each setting of each group adds to the rows of a separation. One design yields a setting of
/// every group at once, so 200 groups take no more designs than two.
class OptionTable {
 public:
  OptionTable(const Problem& problem, const Separation& separation);

  /// Whether the groups' settings are few enough to list.
  [[nodiscard]] bool is_small() const;
  /// Works out twice as many settings of each group. It throws NoExact if one has no exact value.
  void deepen(const Deadline& deadline);

  /// The settings not yet worked out stand in it as one last option, which none of them beats.
  /// A group with no valid setting is empty. Nothing if that option cannot be bounded.
  [[nodiscard]] std::optional<Knapsack> knapsack() const;
  /// Nothing if the choice takes such a last option.
  [[nodiscard]] std::optional<Position> position_of(const Knapsack::Choice& choice) const;

 private:
  struct Group {
    double settings = 1;
    std::vector<std::int64_t> known;  ///< The setting behind each option.
    std::vector<Knapsack::Option> options;
  };
  struct Values {
    std::vector<Range> variables;
    std::vector<std::vector<Probability>> factors;  ///< By measure; empty if not known.
  };

  void place(std::size_t group, std::int64_t setting, Position& position) const;
  [[nodiscard]] Values solve(const Position& position, const Deadline& deadline) const;
  void work_out(std::span<const std::size_t> groups, std::int64_t setting,
                const Deadline& deadline);
  /// For each group the least that it can add, or nothing if it fails a requirement of its own.
  [[nodiscard]] std::vector<std::optional<Knapsack::Option>> least(const Values& values) const;

  const Problem* problem_;
  const Separation* separation_;
  std::vector<Group> groups_;
  std::vector<bool> factored_;  ///< The measures whose factors are needed.
  bool needs_measures_ = false;
  std::int64_t depth_ = 0;
};

}  // namespace relsim::sizing
