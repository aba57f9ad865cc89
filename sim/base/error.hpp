#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace relsim {

/// Where something was written: a file, or a flag of the command line. Lines and columns count
/// from 1; 0 means that there is none.
struct Place {
  std::shared_ptr<const std::string> source;
  int line = 0;
  int column = 0;

  static Place of(std::string source_name);
  [[nodiscard]] std::string text() const;
};

/// Something that the user must mend. `what()` reads "FILE:LINE:COLUMN: message".
class InputError : public std::runtime_error {
 public:
  InputError(const Place& place, const std::string& message);
};

/// The mend for an unknown word: "did you mean `places`?", or else the choices.
std::string suggest(std::string_view word, const std::vector<std::string>& known);

/// "`a`, `b` or `c`", cut short when there are many.
std::string quoted_list(const std::vector<std::string>& words, std::string_view conjunction = "or");

}  // namespace relsim
