#include "sim/input/csv/spelling.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "sim/input/csv/words.hpp"
#include "sim/input/tokens.hpp"

namespace relsim::csv {
namespace {

bool is_ascii(char byte) { return (byte & 0x80) == 0; }

/// Returns the text in lower case, and without the characters of `dropped`.
std::string squeezed(std::string_view text, std::string_view dropped) {
  std::string result = lower_case(plain(text));
  std::erase_if(result, [&](char letter) { return dropped.find(letter) != nowhere; });
  return result;
}

}  // namespace

std::string_view trimmed(std::string_view text, std::string_view also) {
  constexpr std::array<std::string_view, 6> wide_spaces{"\u00A0", "\u202F", "\u2009",
                                                        "\u200B", "\u3000", "\uFEFF"};
  const auto is_blank = [&](char letter) {
    return letter == ' ' || letter == '\t' || letter == '\n' ||
           also.find(letter) != std::string_view::npos;
  };
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) break;
    for (const std::string_view space : wide_spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string plain(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), is_ascii)) return std::string(text);
  std::string narrow;
  while (!text.empty()) {
    // U+FF01 to U+FF5E are the full-width forms of `!` to `~`.
    const std::string_view next = text.substr(0, 3);
    const bool is_wide = next.size() == 3 && next >= "\uFF01" && next <= "\uFF5E";
    narrow += is_wide ? static_cast<char>(((next[1] & 1) << 6) + (next[2] & 0x3F) + ' ') : text[0];
    text.remove_prefix(is_wide ? 3 : 1);
  }
  return plain_characters(narrow);
}

std::string folded(std::string_view text) { return squeezed(text, " \t\n_-.:*#?"); }

std::optional<bool> truth_of(std::string_view text) {
  static const std::map<std::string, bool, std::less<>> words{
      {"1", true},    {"0", false},    {"true", true},   {"false", false}, {"yes", true},
      {"no", false},  {"y", true},     {"n", false},     {"wahr", true},   {"falsch", false},
      {"vrai", true}, {"faux", false}, {"истина", true}, {"ложь", false},  {"да", true},
      {"нет", false}, {"так", true},   {"ні", false},    {"істина", true}, {"хибність", false},
      {"ja", true},   {"nein", false}, {"oui", true},    {"non", false}};
  if (text == "1" || text == "0") return text == "1";
  std::string word = squeezed(text, "");
  if (word.ends_with("e+00")) word.resize(word.size() - std::string_view("e+00").size());
  const std::size_t mark = word.find_last_not_of('0');
  if (mark != std::string::npos && (word[mark] == '.' || word[mark] == ',')) word.resize(mark);
  const auto found = words.find(word);
  return found == words.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace relsim::csv
