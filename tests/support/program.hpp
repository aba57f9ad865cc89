#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace relsim::test {

struct Outcome {
  int status = 0;  ///< Minus the signal, if one killed it.
  std::string out;
  std::string err;
  double seconds = 0;
  double cpu_seconds = 0;
  double peak_megabytes = 0;
};

std::filesystem::path source_folder();

std::string read_file(const std::filesystem::path& path);

/// A fresh folder that is removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(const std::string& name = "") const { return folder_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& text) const;

 private:
  std::filesystem::path folder_;
};

/// A program that runs in the root of the source tree. It is killed if it is not waited for.
class Process {
 public:
  /// The first word is looked up in PATH.
  explicit Process(std::vector<std::string> words);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] int id() const { return id_; }
  void send(int signal) const;
  Outcome wait();

 private:
  ScratchFolder streams_;
  int id_ = 0;
  double started_;
};

/// The built program followed by these arguments.
std::vector<std::string> relsim_command(const std::vector<std::string>& arguments);

/// Runs the built program as a user would.
inline Outcome run_program(const std::vector<std::string>& arguments) {
  return Process(relsim_command(arguments)).wait();
}

}  // namespace relsim::test
