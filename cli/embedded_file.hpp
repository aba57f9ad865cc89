#pragma once

#include <string_view>

namespace relsim::cli {

/// A file built into the program by `relsim_embed`; see cli/cmake/embed.cmake.
struct EmbeddedFile {
  std::string_view name;  ///< Its path below the base folder.
  std::string_view text;
};

}  // namespace relsim::cli
