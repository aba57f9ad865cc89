#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace relsim {

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  std::string text;
  bool after_space = false;
};

/// Replaces what word processors put for a space, a minus and a few operators by plain ASCII.
std::string plain_characters(std::string_view text);

/// The pieces of an expression, closed by a token of kind `end`. A name may hold dots.
std::vector<Token> tokenize(std::string_view text);

}  // namespace relsim
