# Run by relsim_embed at build time: writes `source`, in which `function` gives the `paths`.
set(arrays "")
set(entries "")
set(index 0)
foreach(path IN LISTS paths)
  # Arrays, since compilers limit the length of a string literal.
  file(READ "${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  file(RELATIVE_PATH name "${base}" "${path}")
  string(APPEND arrays "constexpr char file_${index}[] = {${bytes}0};\n")
  string(APPEND entries "    {R\"(${name})\", {file_${index}, sizeof file_${index} - 1}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(WRITE "${source}" "#include <span>

#include \"cli/embedded_file.hpp\"

namespace relsim::cli {
namespace {
${arrays}
constexpr EmbeddedFile files[] = {
${entries}};
}  // namespace

std::span<const EmbeddedFile> ${function}() { return files; }

}  // namespace relsim::cli
")
