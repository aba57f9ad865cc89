#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace relsim::cli {

/// The path that means standard output.
inline constexpr std::string_view standard_output = "-";

/// Where a path leads once every symbolic link in it is followed.
struct Destination {
  /// An open descriptor of this process, for `-`, `/dev/stdout`, `/dev/fd/3` and links to them.
  std::optional<int> descriptor;
  /// Otherwise an absolute path with no link in it. Neither the file nor its folder need exist.
  std::filesystem::path file;
};

/// Never throws for what the path holds. In a loop of links it stops at one of the links.
Destination destination_of(const std::string& path);

}  // namespace relsim::cli
