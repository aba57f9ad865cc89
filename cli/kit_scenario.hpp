#pragma once

#include <optional>
#include <string>

namespace relsim::cli {

/// The scenario that sizes the cheapest kit for a parts list with a `price` column. Of `mission`
/// and `resupply` one is given; these and `target` are as the flags wrote them.
std::string kit_scenario(const std::string& file, const std::optional<std::string>& mission,
                         const std::optional<std::string>& resupply, const std::string& target);

}  // namespace relsim::cli
