#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace relsim::life {

/// Returns true for words that say "failed", and false for those that say "still working".
std::optional<bool> state_of(std::string_view text);

/// What a cell is looked up by in a legend. All spellings of yes are "1", and those of no "0".
std::string code_of(std::string_view cell);

/// Whether each code means a failure.
using Legend = std::map<std::string, bool>;

/// Reads "1=failed 0=censored", "F: failure, S: suspension" or "failed = 1". `yes_is_failed` says
/// what yes means. Returns nothing unless all of it is understood.
std::optional<Legend> legend_in(std::string text, std::optional<bool> yes_is_failed);

}  // namespace relsim::life
