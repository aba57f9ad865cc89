#include "cli/output.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "cli/mpi/launch.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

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

int write_file(const fs::path& path, std::string_view text, bool sync) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return errno;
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

}  // namespace

void check_writable(const std::string& path) {
  if (path == standard_output || path == "/dev/stdout" || path == "/dev/stderr") return;
  std::error_code ignored;
  if (path.empty()) fail_to_write(path, ENOENT);
  if (fs::is_directory(path, ignored)) fail_to_write(path, EISDIR);
  const fs::path checked =
      is_special(path) ? fs::path(path) : fs::absolute(path).parent_path() / ".";
  if (access(checked.c_str(), W_OK) != 0) fail_to_write(path, errno);
}

void write_output(const std::string& path, std::string_view text) {
  if (path == standard_output) {
    if (const int error = write_all(STDOUT_FILENO, text)) fail_to_write("standard output", error);
    return;
  }
  // These may lead to a file that the shell holds open, which must be added to and not replaced.
  if (path == "/dev/stdout" || path == "/dev/stderr") {
    const int stream = path == "/dev/stdout" ? STDOUT_FILENO : STDERR_FILENO;
    if (const int error = write_all(stream, text)) fail_to_write(path, error);
    return;
  }
  if (is_special(path)) {
    if (const int error = write_file(path, text, false)) fail_to_write(path, error);
    return;
  }
  const fs::path target = fs::weakly_canonical(path);
  const std::string draft = fmt::format("{}.{}.part", target.string(), getpid());
  int error = write_file(draft, text, true);
  if (error == 0 && std::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(draft.c_str());
    fail_to_write(path, error);
  }
  sync_folder(target.parent_path());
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
