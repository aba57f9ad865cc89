#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace relsim::test {

/// A small system that mixes many features, with times of about 1.
struct RandomSystem {
  std::string yaml;  ///< Without `measure` and `run`.
  /// Some of these may not exist for it. There are no long-run ones unless all is repaired.
  std::vector<std::string> early_measures, long_run_measures;
};

enum class Laws {
  markov,
  any,  ///< Also time reserves and replacements, and fewer ties, so that many have an exact value.
};

RandomSystem random_system(std::uint64_t seed, Laws laws);
/// A smaller one, with modes, copies, calendars, phases, costs and all else that real plants add.
RandomSystem random_plant(std::uint64_t seed, Laws laws);

}  // namespace relsim::test
