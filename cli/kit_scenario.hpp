#pragma once

#include <optional>
#include <string>

#include "sim/input/csv/source.hpp"

namespace relsim::cli {

struct KitScenario {
  std::string text;
  csv::ColumnReadings columns;
};

/// The scenario that sizes the cheapest kit for a parts list with a `price` column. Of `mission`
/// and `resupply` one is given; these and `target` are as the flags wrote them.
KitScenario kit_scenario(csv::Source source, const std::optional<std::string>& mission,
                         const std::optional<std::string>& resupply, const std::string& target);

}  // namespace relsim::cli
