#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"

namespace relsim::sizing {

/// Take one option of each group, for the least total cost, with each total load within its limit.
struct Knapsack {
  static constexpr std::size_t max_limits = 4;
  /// The load on each limit; it is 0 for a limit that is not in use.
  using Loads = std::array<double, max_limits>;
  struct Option {
    double cost = 0;
    Loads loads{};
  };
  /// An option's index for each group.
  using Choice = std::vector<std::size_t>;
  struct Answer {
    std::optional<Choice> choice;  ///< Nothing if none was found to fit.
    bool proven = false;           ///< False if the problem was too large to finish.
  };

  std::vector<std::vector<Option>> groups;  ///< None is empty, and all numbers are finite.
  Loads limits{};

  /// The price of each load at which the groups, each choosing alone, just keep to its limit.
  [[nodiscard]] Loads fair_prices() const;
  /// What each group chooses alone if loads have these prices. No choice beats it in all respects.
  [[nodiscard]] Choice at_prices(const Loads& prices) const;
  [[nodiscard]] Answer solve(const Deadline& deadline) const;
};

}  // namespace relsim::sizing
