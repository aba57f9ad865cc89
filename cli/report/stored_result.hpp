#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/origin.hpp"

namespace relsim::cli {

/// What a JSON result tells of how one scenario was run, and the estimates that came of it.
struct ScenarioAsRun {
  struct Point {
    Recipe recipe;  ///< Without its settings, which the source and the flags give.
    std::vector<Effort> effort;
    std::uint64_t events = 0;
    std::vector<MeasureResult> measures;  ///< Only their names, times and estimates are set.
  };

  std::string version;
  std::string file;
  std::string source;
  Overrides overrides;
  std::vector<std::pair<std::string, std::string>> data_files;  ///< Names and hashes.
  std::vector<std::string> swept;
  Sides sides = Sides::both;
  bool finished = true;
  std::vector<Point> points;
};

/// The scenarios that have points. Throws an InputError if the file is no such result.
std::vector<ScenarioAsRun> read_scenarios_as_run(const std::string& file);

}  // namespace relsim::cli
