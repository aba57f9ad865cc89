#pragma once

// For scenarios with no chance in them, whose values are counted by hand.
#include <string>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/support/scenario.hpp"

namespace relsim::by_hand {

/// `<7>` stands for a constant law.
inline std::string system_of(std::string body) {
  for (std::size_t open = body.find('<'); open != std::string::npos; open = body.find('<')) {
    body.replace(body.find('>', open), 1, "}");
    body.replace(open, 1, "{law: constant, value: ");
  }
  return "model: system\n" + body + "\n";
}

/// The simulated value, which must be certain and must be the exact one where there is that too.
inline double value(const std::string& body, const std::string& measure) {
  const PointResult point = test::run_text(system_of(body) + "measure: ['" + measure + "']");
  const MeasureResult& found = point.measures.at(0);
  CHECK(point.finished);
  CHECK(found.estimate.value().half_width() == 0);
  CHECK(found.verdict == (found.solution.exact ? Verdict::agrees : Verdict::unchecked));
  return found.estimate->value;
}

inline double down_time(const std::string& body, double until,
                        const std::string& owner = "system") {
  return until * (1 - value(body, fmt::format("{}.mean_availability({})", owner, until)));
}

}  // namespace relsim::by_hand
