#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

#include "sim/base/encoding.hpp"
#include "sim/base/error.hpp"

namespace relsim::fuzz {

inline void require(bool holds, const std::string& otherwise) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", otherwise.c_str());
  std::abort();
}

/// A reader may refuse its input, in valid text that starts with the name of the file. Any other
/// exception ends the program, and so is a finding.
template <class Read>
void attempt(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    const std::string message = error.what();
    require(message.starts_with("fuzz."), "the message names no file: " + message);
    require(convert_text(message, "UTF-8", "UTF-8").complete, "the message is no text: " + message);
  }
}

}  // namespace relsim::fuzz
