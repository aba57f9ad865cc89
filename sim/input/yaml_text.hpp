#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sim/base/error.hpp"

namespace relsim {

inline constexpr std::size_t max_yaml_levels = 200;
inline constexpr std::size_t max_yaml_values = 2'000'000;

[[noreturn]] void fail_too_deep(const Place& place);

/// The text as yaml-cpp is to see it, with plain spaces and dashes for what word processors and web
/// pages put in their place. Refuses what that parser would misread, or take gigabytes to refuse.
std::string prepared_yaml(std::string_view text, const Place& file);

}  // namespace relsim
