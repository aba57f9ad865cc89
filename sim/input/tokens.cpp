#include "sim/input/tokens.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "sim/input/expression.hpp"

namespace relsim {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

/// Every byte beyond ASCII counts as a letter, so names may be in any script.
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

std::size_t number_length(std::string_view text) {
  std::size_t end = 0;
  while (is_digit(at(text, end)) || at(text, end) == '.') ++end;
  if (at(text, end) != 'e' && at(text, end) != 'E') return end;
  std::size_t exponent = end + 1;
  if (at(text, exponent) == '+' || at(text, exponent) == '-') ++exponent;
  if (!is_digit(at(text, exponent))) return end;
  while (is_digit(at(text, exponent))) ++exponent;
  return exponent;
}

std::size_t name_length(std::string_view text) {
  std::size_t end = 0;
  while (is_letter(at(text, end)) || is_digit(at(text, end)) || at(text, end) == '.') ++end;
  return end;
}

using Replacement = std::pair<std::string_view, std::string_view>;

constexpr std::array<Replacement, 8> wide_spaces{{{"\u00A0", " "},
                                                  {"\u202F", " "},
                                                  {"\u2007", " "},
                                                  {"\u2009", " "},
                                                  {"\u200B", ""},
                                                  {"\u200E", ""},
                                                  {"\u2060", ""},
                                                  {"\uFEFF", ""}}};

constexpr std::array<Replacement, 8> typeset_signs{{{"\u2212", "-"},
                                                    {"\u2013", "-"},
                                                    {"\u2011", "-"},
                                                    {"\u00D7", "*"},
                                                    {"\u00B7", "*"},
                                                    {"\u00F7", "/"},
                                                    {"\u2264", "<="},
                                                    {"\u2265", ">="}}};

/// Whether a space between these two texts is the one in `10 000`.
bool groups_digits(std::string_view before, std::string_view after) {
  return !before.empty() && is_digit(before.back()) && is_digit(at(after, 0)) &&
         is_digit(at(after, 1)) && is_digit(at(after, 2)) && !is_digit(at(after, 3));
}

/// What becomes of a wide space that groups digits. A plain one never does, since `[100 200]` more
/// likely lacks a comma.
enum class Grouping { kept, dropped, replaced };

std::string replaced(std::string_view text, std::span<const Replacement> table,
                     Grouping grouping = Grouping::replaced) {
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto starts = [&](const Replacement& each) { return text.starts_with(each.first); };
    const auto found = (text[0] & 0x80) == 0 ? table.end() : std::ranges::find_if(table, starts);
    if (found == table.end()) {
      plain += text[0];
      text.remove_prefix(1);
      continue;
    }
    text.remove_prefix(found->first.size());
    if (grouping == Grouping::replaced || !groups_digits(plain, text)) {
      plain += found->second;
    } else if (grouping == Grouping::kept) {
      plain += found->first;
    }
  }
  return plain;
}

}  // namespace

std::string plain_spaces(std::string_view text) {
  return replaced(text, wide_spaces, Grouping::kept);
}

std::string plain_characters(std::string_view text) {
  return replaced(replaced(text, wide_spaces), typeset_signs);
}

std::vector<Token> tokenize(std::string_view text) {
  const std::string plain = replaced(replaced(text, wide_spaces, Grouping::dropped), typeset_signs);
  std::vector<Token> tokens;
  bool after_space = false;
  for (std::string_view rest = plain; !rest.empty() && tokens.size() <= max_tokens;) {
    std::size_t length = 1;
    Token::Kind kind = Token::Kind::symbol;
    if (is_digit(rest[0]) || (rest[0] == '.' && is_digit(at(rest, 1)))) {
      kind = Token::Kind::number;
      length = number_length(rest);
    } else if (is_letter(rest[0])) {
      kind = Token::Kind::name;
      length = name_length(rest);
    } else if (at(rest, 1) == '=' && std::string_view("<>=!").find(rest[0]) != rest.npos) {
      length = 2;
    }
    if (!is_space(rest[0]))
      tokens.push_back({kind, std::string(rest.substr(0, length)), after_space});
    after_space = is_space(rest[0]);
    rest.remove_prefix(length);
  }
  tokens.emplace_back();
  return tokens;
}

bool is_identifier(std::string_view name) {
  const std::vector<Token> tokens = tokenize(name);
  return tokens[0].kind == Token::Kind::name && tokens[0].text == name &&
         name.find('.') == std::string_view::npos;
}

}  // namespace relsim
