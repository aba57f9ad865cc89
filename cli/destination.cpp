#include "cli/destination.hpp"

#include <charconv>
#include <deque>

#include <unistd.h>

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

/// Returns the number in `name` if `folder` is one that lists this process's descriptors.
std::optional<int> descriptor_in(const fs::path& folder, const std::string& name) {
  if (folder.filename() != "fd") return std::nullopt;
  std::error_code no_proc;
  const fs::path self = "/proc" / fs::read_symlink("/proc/self", no_proc);
  const fs::path owner = folder.parent_path();
  if (owner != "/dev" && owner != "/proc/self" && owner != self &&
      owner.parent_path() != self / "task") {
    return std::nullopt;
  }
  int number = 0;
  const char* const last = name.data() + name.size();
  const auto [end, error] = std::from_chars(name.data(), last, number);
  return error == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

}  // namespace

// `weakly_canonical` would not do: it follows neither a link to a file that is yet to be made, nor
// one behind a folder that is yet to be made, and it goes through a descriptor to its file.
Destination destination_of(const std::string& path) {
  constexpr int max_links = 40;  // The limit of Linux.
  if (path == standard_output) return {STDOUT_FILENO};
  std::error_code ignored;
  const fs::path absolute = fs::absolute(path, ignored);
  std::deque<fs::path> rest(absolute.begin(), absolute.end());
  fs::path reached;
  for (int links = 0; !rest.empty();) {
    const fs::path name = std::move(rest.front());
    rest.pop_front();
    if (name.empty() || name == ".") continue;
    if (name == "..") {
      reached = reached.parent_path();
      continue;
    }
    if (const auto descriptor = rest.empty() ? descriptor_in(reached, name) : std::nullopt)
      return {descriptor};
    std::error_code is_no_link;
    const fs::path target = fs::read_symlink(reached / name, is_no_link);
    if (is_no_link || ++links > max_links) {
      reached /= name;
    } else {
      rest.insert(rest.begin(), target.begin(), target.end());
    }
  }
  return {std::nullopt, reached};
}

}  // namespace relsim::cli
