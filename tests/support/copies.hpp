#pragma once

#include <string>
#include <string_view>

namespace relsim::test {

/// Copies of `pattern`, in which `@` counts from 1 and `$` from 0.
inline std::string copies(int count, std::string_view pattern) {
  std::string text;
  for (int i = 1; i <= count; ++i) {
    for (const char letter : pattern) {
      if (letter == '@' || letter == '$') {
        text += std::to_string(letter == '@' ? i : i - 1);
      } else {
        text += letter;
      }
    }
  }
  return text;
}

}  // namespace relsim::test
