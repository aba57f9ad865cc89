#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace relsim {

inline constexpr std::size_t max_tokens = 100'000;

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  std::string text;
  bool after_space = false;
};

/// Replaces no-break and thin spaces by plain ones, and drops those of no width. One that groups
/// the digits of a number stays.
std::string plain_spaces(std::string_view text);

/// Replaces what word processors put for a space, a minus and a few operators by plain ASCII.
std::string plain_characters(std::string_view text);

/// Whether expressions have a function of this name.
bool is_function(std::string_view name);

/// The pieces of an expression, closed by a token of kind `end`. A name may hold dots. Text
/// beyond the first piece over the limit is not looked at.
std::vector<Token> tokenize(std::string_view text);

}  // namespace relsim
