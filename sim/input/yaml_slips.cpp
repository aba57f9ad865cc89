#include "sim/input/yaml_slips.hpp"

#include <charconv>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"

namespace relsim {
namespace {

/// Returns the code of an escape such as `\ud83d` at the start of the text, or else 0.
unsigned escaped_code(std::string_view text) {
  unsigned code = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(&text[2], &text[2] + 4, code, 16).ptr == &text[2] + 4 ? code : 0;
}

}  // namespace

void respell_escape(std::string& line, std::size_t at) {
  const std::string_view rest = std::string_view(line).substr(at);
  if (rest.starts_with("\\_")) {
    line.replace(at, 2, "\u00A0");
  } else if (rest.starts_with("\\N")) {
    line.replace(at, 2, "\xC2\x85");
  } else if (const unsigned high = escaped_code(rest); high >> 10 == 0xD800 >> 10) {
    const unsigned low = escaped_code(rest.substr(6));
    if (low >> 10 != 0xDC00 >> 10) return;
    line.replace(at, 12,
                 fmt::format("\\U{:08X}", 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF))));
  }
}

void fail_without_colon(const Place& place, std::string_view text) {
  constexpr std::size_t longest = 60;
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  const std::string shown = shortened(std::string(text), longest);
  if (text.starts_with('-')) {
    throw InputError(place, fmt::format("`{}` lacks a space after its dash; write `- {}`", shown,
                                        shown.substr(1)));
  }
  const std::size_t end = std::min(shown.find_first_of(" \t:=;"), shown.size());
  const std::size_t value = std::min(shown.find_first_not_of(" \t:=;", end), shown.size());
  throw InputError(
      place,
      fmt::format("`{}` lacks {} after its key; write `{}:{}{}`, or indent it "
                  "further if it goes on with the text above",
                  shown, shown[end] == ':' ? "a space beside the colon" : "a colon",
                  shown.substr(0, end), value < shown.size() ? " " : "", shown.substr(value)));
}

}  // namespace relsim
