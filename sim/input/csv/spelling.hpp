#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The many ways in which people and spreadsheets write the same word.
namespace relsim::csv {

inline constexpr std::size_t nowhere = std::string_view::npos;

/// Strips space of any kind, and the characters in `also`, from both ends.
std::string_view trimmed(std::string_view text, std::string_view also = "");

/// Replaces typographic and full-width signs, digits and letters by those of ASCII.
std::string plain(std::string_view text);

/// What a heading or keyword is compared by: "Load factor" and "LOAD_FACTOR" give "loadfactor".
std::string folded(std::string_view text);

/// Returns true for 1, `yes`, `true` and the like, and false for their opposites.
std::optional<bool> truth_of(std::string_view text);

}  // namespace relsim::csv
