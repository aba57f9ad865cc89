#include "cli/filter.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace relsim::cli {
namespace {

/// A file in memory. Unlike a pipe it never blocks either side, and raises no SIGPIPE.
class MemoryFile {
 public:
  MemoryFile() = default;
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool fill(std::string_view text) const {
    return pwrite(descriptor_, text.data(), text.size(), 0) == std::ssize(text);
  }
  [[nodiscard]] std::string text() const {
    std::string all(static_cast<std::size_t>(std::max<off_t>(lseek(descriptor_, 0, SEEK_END), 0)),
                    '\0');
    all.resize(static_cast<std::size_t>(
        std::max<ssize_t>(pread(descriptor_, all.data(), all.size(), 0), 0)));
    return all;
  }

 private:
  int descriptor_ = memfd_create("relsim", MFD_CLOEXEC);
};

/// Returns the process's id, or 0 if it could not be started.
pid_t start_filter(std::vector<std::string>& words, const MemoryFile& in, const MemoryFile& out) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  pid_t child = 0;
  const bool started =
      posix_spawn_file_actions_adddup2(&actions, in.descriptor(), STDIN_FILENO) == 0 &&
      posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO) == 0 &&
      posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  return started ? child : 0;
}

}  // namespace

Filtered filter_through(std::vector<std::string> words, std::string_view input,
                        const Deadline& deadline) {
  const MemoryFile in, out;
  const pid_t child = in.fill(input) ? start_filter(words, in, out) : 0;
  if (child == 0) return {Filtered::End::not_started};
  while (waitpid(child, nullptr, WNOHANG) == 0) {
    if (deadline.passed()) {
      kill(child, SIGKILL);
      waitpid(child, nullptr, 0);
      return {Filtered::End::out_of_time, out.text()};
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return {Filtered::End::finished, out.text()};
}

}  // namespace relsim::cli
