#include "sim/input/tokens.hpp"

#include <algorithm>
#include <array>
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

}  // namespace

std::string plain_characters(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> replacements{
      {{"\u00A0", " "},
       {"\u202F", " "},
       {"\u2009", " "},
       {"\u2212", "-"},
       {"\u2013", "-"},
       {"\u00D7", "*"},
       {"\u00B7", "*"},
       {"\u2264", "<="},
       {"\u2265", ">="}}};
  std::string plain;
  while (!text.empty()) {
    const auto* found =
        std::find_if(replacements.begin(), replacements.end(),
                     [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool replaced = found != replacements.end();
    plain += replaced ? found->second : text.substr(0, 1);
    text.remove_prefix(replaced ? found->first.size() : 1);
  }
  return plain;
}

std::vector<Token> tokenize(std::string_view text) {
  const std::string plain = plain_characters(text);
  std::vector<Token> tokens;
  bool after_space = false;
  for (std::string_view rest = plain; !rest.empty();) {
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
