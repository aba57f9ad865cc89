#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "sim/input/field.hpp"

namespace relsim {

inline constexpr std::size_t max_parameters = 10'000;

/// Refuses a `count` of `things`, such as "states", that is above `most`.
void check_limit(const Place& place, std::size_t count, std::size_t most, std::string_view things);

/// The named entries under `key`, of which there may be `most`; none if it is absent.
std::vector<Field> limited_entries(const Fields& map, std::string_view key, std::size_t most);

/// The items of a list of numbers. YAML takes `[0,5, 1,5]` for four; that is refused.
std::vector<Field> number_items(const Field& list);

}  // namespace relsim
