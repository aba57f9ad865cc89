#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include <fmt/core.h>

namespace relsim::cli::html {

/// Finished HTML or SVG. Plain strings are never mistaken for it, so users' text stays text.
struct Markup {
  std::string code;

  Markup& operator+=(const Markup& more) {
    code += more.code;
    return *this;
  }
  friend Markup operator+(Markup first, const Markup& second) { return std::move(first += second); }
  [[nodiscard]] bool empty() const { return code.empty(); }
};

/// Escapes text so that it is safe both between tags and within a quoted attribute.
std::string escaped(std::string_view text);

template <class Value>
auto as_code(const Value& value) {
  if constexpr (std::is_same_v<Value, Markup>) {
    return std::string_view(value.code);
  } else if constexpr (std::is_arithmetic_v<Value>) {
    return value;
  } else {
    return escaped(value);
  }
}

/// A pattern that is known when the program is compiled.
struct Pattern {
  consteval Pattern(const char* literal) : text(literal) {}
  const char* text;
};

/// Like fmt::format, but every value other than Markup and numbers is escaped.
template <class... Values>
Markup markup(Pattern pattern, const Values&... values) {
  return {fmt::format(fmt::runtime(pattern.text), as_code(values)...)};
}

/// Puts the content into the pattern, or returns nothing if there is no content.
inline Markup wrapped(Pattern pattern, const Markup& content) {
  return content.empty() ? content : markup(pattern, content);
}

/// A message, with what it has in backticks set as code.
Markup sentence(std::string_view text);

/// A name or a path, which may be broken after a dot or a slash.
Markup breakable(std::string_view text);

/// Writes a count with its noun, as in "1 claim" or "1,200 claims".
std::string counted(std::size_t count, std::string_view one, std::string_view many);

}  // namespace relsim::cli::html
