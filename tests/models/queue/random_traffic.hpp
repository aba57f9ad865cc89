#pragma once

#include <string>
#include <vector>

namespace relsim::test {

/// A small random queue network that mixes sizes, phases, populations, routes, choice, patience,
/// blocking, push-out and sharing with all else. Its sources are `s0`, `s1`..., its stations
/// `q0`...
struct RandomTraffic {
  enum class Kind {
    markov,        ///< Its laws have stages, and its chain is small.
    product_form,  ///< It has laws of any kind just where a formula allows them.
    general,       ///< It is like `markov`, with laws of any kind.
  };
  struct Source {
    double rate = 0;  ///< Items per time; 0 for a population, and where it is not plain.
    double size = 0;  ///< The mean bytes of an item.
  };

  RandomTraffic(int number, Kind kind);

  /// The scenario with those of the measures that exist in it.
  [[nodiscard]] std::string text(const std::vector<std::string>& wanted) const;

  std::string sources_text, stations_text;
  std::vector<Source> sources;
  int stations = 0;
  std::vector<std::string> measures;  ///< A random few.
};

}  // namespace relsim::test
