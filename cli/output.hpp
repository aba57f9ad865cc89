#pragma once

#include <string>
#include <string_view>

#include "cli/destination.hpp"

namespace relsim::cli {

/// Throws now, before any long work, if `write_output` could not write there.
void check_writable(const std::string& path);

/// Appends to a descriptor such as standard output, or replaces a file whole: after a crash or on a
/// full disk, the old file is still there. A symbolic link is followed. The file keeps its mode
/// and, where that is allowed, its owner and group; or it takes those of the file `mode_from`.
void write_output(const std::string& path, std::string_view text,
                  const std::string& mode_from = "");

/// Whether `name` is that of a temporary file through which `write_output` writes `target`.
bool is_draft_of(const std::string& name, const std::string& target);

/// Reads back a file as it was written, with no decoding.
std::string read_bytes(const std::string& path);

/// Adds to a file and syncs it. If that fails, the file is cut back to what it was.
void append_output(const std::string& path, std::string_view text);

/// Makes a renaming in this folder outlast a power cut, where the file system can.
void sync_folder(const std::string& folder);

inline void print(std::string_view text) { write_output(std::string(standard_output), text); }
void print_error(std::string_view line);

/// Returns true on a terminal, unless NO_COLOR is set.
bool wants_colour();

}  // namespace relsim::cli
