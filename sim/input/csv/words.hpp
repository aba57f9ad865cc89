#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace relsim::csv {

using Words = std::vector<std::string>;

/// Lowers the Latin, Cyrillic and Greek capitals of UTF-8 text.
std::string lower_case(std::string_view text);

/// The words of a heading or cell in lower case: "RunTime_total" gives run, time and total.
Words words_of(std::string_view text);

/// A vocabulary, written with spaces between its words. One that ends in `*` takes any ending.
class WordList {
 public:
  WordList() = default;
  WordList(std::string_view words);
  WordList(const char* words) : WordList(std::string_view(words)) {}

  [[nodiscard]] bool empty() const { return whole_.empty() && stems_.empty(); }
  [[nodiscard]] bool has(std::string_view word) const;
  [[nodiscard]] bool has_any(const Words& words) const;
  [[nodiscard]] bool has_all(const Words& words) const;

 private:
  std::set<std::string, std::less<>> whole_, stems_;
};

/// The two languages must be told apart, since `год` is a year in one and an hour in the other.
enum class Language { other, russian, ukrainian };

/// Returns `other` unless the text shows just one of the two.
Language language_of(std::string_view text);

}  // namespace relsim::csv
