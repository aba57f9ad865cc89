#pragma once

#include <string>
#include <string_view>

#include "sim/base/error.hpp"

namespace relsim {

/// yaml-cpp turns `\_` and `\N` into bare bytes, and refuses the pairs of surrogates that JSON
/// writes. If the backslash at `at` starts one of these, it becomes an escape that is read well.
void respell_escape(std::string& line, std::size_t at);

/// Refuses `text`, which stands where a key and its colon must.
[[noreturn]] void fail_without_colon(const Place& place, std::string_view text);

}  // namespace relsim
