#pragma once

#include <string>

namespace relsim {

struct Conversion {
  std::string text;  ///< It ends before the first bad byte, if there is one.
  bool complete = false;
};

/// The encodings are named as iconv names them.
Conversion convert_text(std::string bytes, const char* from, const char* to);

/// UTF-8, UTF-16, or the Windows code page in which the text looks most like words. All of those
/// pages agree on digits, signs and separators, so the choice only decides how names are spelt.
const char* encoding_of(const std::string& bytes);

/// UTF-8 text, with "..." for its middle if it has more than `max_bytes`.
std::string shortened(const std::string& text, std::size_t max_bytes);

}  // namespace relsim
