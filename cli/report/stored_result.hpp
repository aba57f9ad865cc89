#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/report/stored_json.hpp"
#include "sim/study/evaluate.hpp"
#include "sim/study/scenario.hpp"

/// The one reader of what `--json` and `--out` wrote.
namespace relsim::cli {

/// Throws an InputError about the file `name` unless `json` is a result of a known format.
Stored parse_result(std::string_view json, const std::string& name);
Stored read_result(const std::string& file);

/// One scenario of a stored result, read back into the types that a run fills.
struct StoredScenario {
  explicit StoredScenario(Stored stored);

  /// The flags that changed the scenario when it was run.
  [[nodiscard]] Overrides overrides() const;

  Stored json;
  /// A point's `sizing` holds only `feasible` and `finished`; the rest is in `sizings`.
  ScenarioResult result;
  std::vector<Stored> sizings;  ///< There is one for each point, lacking where it was not sized.
  Sides sides = Sides::both;
};

}  // namespace relsim::cli
