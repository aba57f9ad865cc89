#include "sim/input/csv/words.hpp"

#include <algorithm>

#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

/// Lowers a code point that takes two bytes.
unsigned lowered(unsigned code) {
  const bool is_latin = code >= 0xC0 && code <= 0xDE && code != 0xD7;
  const bool is_greek = code >= 0x391 && code <= 0x3A9;
  if (is_latin || is_greek || (code >= 0x410 && code <= 0x42F)) return code + 0x20;
  if (code >= 0x400 && code <= 0x40F) return code + 0x50;
  return code == 0x490 ? code + 1 : code;
}

bool is_small(char letter) { return letter >= 'a' && letter <= 'z'; }
bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t at = 0; at < lower.size(); ++at) {
    if (is_capital(lower[at])) lower[at] = static_cast<char>(lower[at] - 'A' + 'a');
    if ((lower[at] & 0xE0) != 0xC0 || at + 1 == lower.size()) continue;
    const unsigned code = lowered((lower[at] & 0x1FU) << 6 | (lower[at + 1] & 0x3FU));
    lower[at] = static_cast<char>(0xC0 | code >> 6);
    lower[++at] = static_cast<char>(0x80 | (code & 0x3F));
  }
  return lower;
}

Words words_of(std::string_view text) {
  const std::string spelt = plain(text);
  Words words;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= spelt.size(); ++at) {
    const char letter = at < spelt.size() ? spelt[at] : ' ';
    const bool is_letter = is_small(letter) || is_capital(letter) || (letter & 0x80) != 0 ||
                           (letter >= '0' && letter <= '9');
    const bool is_hump = at > start && is_capital(letter) && is_small(spelt[at - 1]) &&
                         at + 1 < spelt.size() && is_small(spelt[at + 1]);
    if (is_letter && !is_hump) continue;
    if (at > start) words.push_back(lower_case(std::string_view(spelt).substr(start, at - start)));
    start = is_hump ? at : at + 1;
  }
  return words;
}

WordList::WordList(std::string_view words) {
  while (!words.empty()) {
    const std::string_view word = words.substr(0, words.find(' '));
    words.remove_prefix(std::min(word.size() + 1, words.size()));
    if (word.ends_with('*')) {
      stems_.emplace(word.substr(0, word.size() - 1));
    } else if (!word.empty()) {
      whole_.emplace(word);
    }
  }
}

bool WordList::has(std::string_view word) const {
  constexpr std::size_t longest_stem = 32;
  if (whole_.contains(word)) return true;
  for (std::size_t size = std::min(word.size(), longest_stem); size > 1 && !stems_.empty();
       --size) {
    if (stems_.contains(word.substr(0, size))) return true;
  }
  return false;
}

bool WordList::has_any(const Words& words) const {
  return std::ranges::any_of(words, [this](const std::string& word) { return has(word); });
}

bool WordList::has_all(const Words& words) const {
  return std::ranges::all_of(words, [this](const std::string& word) { return has(word); });
}

Language language_of(std::string_view text) {
  const std::string lower = lower_case(text);
  const auto shows = [&](std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs, [&](auto sign) { return lower.find(sign) != nowhere; });
  };
  const bool is_ukrainian = shows({"і", "ї", "є", "ґ", "напрацюв", "тривал", "роботи", "назва,",
                                   "назва;", "час, год", "час (год", "час ремонту"});
  const bool is_russian = shows({"ы", "э", "ъ", "ё", "наработ", "время", "срок", "отказ", "возраст",
                                 "количеств", "наименов"});
  if (is_ukrainian == is_russian) return Language::other;
  return is_russian ? Language::russian : Language::ukrainian;
}

}  // namespace relsim::csv
