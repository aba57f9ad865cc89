#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace relsim::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs the built program as a user would, from the root of the source tree.
Outcome run_program(const std::vector<std::string>& arguments);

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

}  // namespace relsim::test
