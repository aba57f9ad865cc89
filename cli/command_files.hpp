#pragma once

#include <optional>
#include <string>
#include <vector>

namespace relsim::cli {

struct InputFile {
  std::string path;
  std::string scenario;  ///< The scenario that names it; empty if the command line does.
};

struct OutputFile {
  std::string flag;
  std::string path;
  /// Two outputs may share a file only if both have the same format, and it is not empty.
  std::string format;
  bool is_in_folder = false;  ///< The flag names the folder, and not the file itself.
};

/// The files that one command reads and writes. Every command that does both checks them here,
/// before it computes or writes anything.
class CommandFiles {
 public:
  void add_input(InputFile input) { inputs_.push_back(std::move(input)); }
  void add_inputs(const std::vector<InputFile>& inputs);
  void add_output(OutputFile output) { outputs_.push_back(std::move(output)); }
  /// Does nothing if the flag was not given.
  void add_output(const std::string& flag, const std::optional<std::string>& path);

  [[nodiscard]] bool has_outputs() const { return !outputs_.empty(); }

  /// Throws an InputError if an output is the same file as an input or as another output, by
  /// whatever path. It changes nothing on the disk.
  void refuse_overwrites() const;
  /// Throws if an output could not be written.
  void refuse_unwritable() const;
  /// Makes both checks.
  void check() const;

 private:
  std::vector<InputFile> inputs_;
  std::vector<OutputFile> outputs_;
};

}  // namespace relsim::cli
