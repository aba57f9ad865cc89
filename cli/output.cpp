#include "cli/output.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <tuple>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/mpi/launch.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_extension = ".part";

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  throw std::system_error(error, std::generic_category(), fmt::format("cannot write `{}`", path));
}

/// Returns 0 or the error number.
int write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(file, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

/// Writes, syncs if asked, and closes. Returns 0 or the error number.
int write_and_close(int file, std::string_view text, bool sync) {
  int error = write_all(file, text);
  if (error == 0 && sync && fsync(file) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  return error;
}

/// A device or a pipe cannot be replaced by renaming.
bool is_special(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

/// Whether the caller of the program passed this descriptor for writing. The program's own, such as
/// that of a folder's lock, are closed on exec.
bool is_inherited_for_writing(int descriptor) {
  return fcntl(descriptor, F_GETFD) == 0 && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/// Some file systems have no modes or owners, and only root may give a file away, so this may fail.
void copy_mode(const struct stat& from, int file) {
  if (fchown(file, from.st_uid, from.st_gid) != 0)
    std::ignore = fchown(file, static_cast<uid_t>(-1), from.st_gid);
  fchmod(file, from.st_mode & ALLPERMS);
}

/// Writes a draft beside `target` and renames it. Returns 0 or the error number.
int replace_file(const fs::path& target, std::string_view text, const fs::path& mode_from) {
  struct stat old {};
  const bool has_mode = stat(mode_from.c_str(), &old) == 0;
  std::string draft;
  int file = -1;
  for (pid_t number = getpid(); file < 0; ++number) {
    draft = fmt::format("{}.{}{}", target.string(), number, draft_extension);
    file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, has_mode ? 0600 : 0666);
    if (file < 0 && errno != EEXIST) return errno;
  }
  if (has_mode) copy_mode(old, file);
  int error = write_and_close(file, text, true);
  if (error == 0 && std::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  if (error == 0) sync_folder(target.parent_path());
  return error;
}

}  // namespace

void check_writable(const std::string& path) {
  if (path.empty()) fail_to_write(path, ENOENT);
  const Destination destination = destination_of(path);
  if (destination.descriptor) {
    if (!is_inherited_for_writing(*destination.descriptor)) fail_to_write(path, EBADF);
    return;
  }
  std::error_code error;
  if (fs::is_directory(path, error) || path.ends_with('/')) fail_to_write(path, EISDIR);
  if (error == std::errc::too_many_symbolic_link_levels) fail_to_write(path, ELOOP);
  const fs::path checked = is_special(path) ? fs::path(path) : destination.file.parent_path() / ".";
  if (access(checked.c_str(), W_OK) != 0) fail_to_write(path, errno);
}

void write_output(const std::string& path, std::string_view text, const std::string& mode_from) {
  const Destination destination = destination_of(path);
  int error = 0;
  if (destination.descriptor) {
    // A pipe or a terminal cannot seek, and need not.
    if (path != standard_output) lseek(*destination.descriptor, 0, SEEK_END);
    error = write_all(*destination.descriptor, text);
  } else if (is_special(path)) {
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    error = file < 0 ? errno : write_and_close(file, text, false);
  } else {
    error = replace_file(destination.file, text, mode_from.empty() ? path : mode_from);
  }
  if (error != 0) fail_to_write(path == standard_output ? "standard output" : path, error);
}

bool is_draft_of(const std::string& name, const std::string& target) {
  const fs::path numbered = fs::path(name).stem();
  const std::string number = numbered.extension();
  return name.ends_with(draft_extension) && numbered.stem() == target && number.size() > 1 &&
         number.find_first_not_of("0123456789", 1) == std::string::npos;
}

std::string read_bytes(const std::string& path) {
  std::string bytes(fs::file_size(path), '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot read `{}`", path));
  }
  return bytes;
}

void append_output(const std::string& path, std::string_view text) {
  const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (file < 0) fail_to_write(path, errno);
  const off_t size = lseek(file, 0, SEEK_END);
  int error = write_all(file, text);
  if (error == 0 && fsync(file) != 0) error = errno;
  if (error != 0 && ftruncate(file, size) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  if (error != 0) fail_to_write(path, error);
}

void sync_folder(const std::string& folder) {
  const int file = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (file < 0) return;
  fsync(file);
  close(file);
}

void print_error(std::string_view line) { write_all(STDERR_FILENO, printable(line) + "\n"); }

bool wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  // `mpirun` gives each rank a terminal, even if its own output goes to a file.
  return launched_world() == nullptr && isatty(STDOUT_FILENO) != 0 &&
         (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace relsim::cli
