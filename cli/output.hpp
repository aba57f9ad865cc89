#pragma once

#include <string>
#include <string_view>

namespace relsim::cli {

/// The path that means standard output.
inline constexpr std::string_view standard_output = "-";

/// Throws now, before any long work, if `write_output` could not write there.
void check_writable(const std::string& path);

/// Writes to standard output, or replaces a file whole: after a crash or on a full disk, the old
/// file is still there.
void write_output(const std::string& path, std::string_view text);

/// Adds to a file and syncs it. If that fails, the file is cut back to what it was.
void append_output(const std::string& path, std::string_view text);

/// Makes a renaming in this folder outlast a power cut, where the file system can.
void sync_folder(const std::string& folder);

inline void print(std::string_view text) { write_output(std::string(standard_output), text); }
void print_error(std::string_view line);

/// True on a terminal, unless NO_COLOR is set.
bool wants_colour();

}  // namespace relsim::cli
