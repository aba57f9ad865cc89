#pragma once

#include <filesystem>
#include <string>

#include "sim/store/store.hpp"

namespace relsim::cli {

/// The folder of `--out` and the checkpoints in it. It is locked while this object lives.
class OutFolder {
 public:
  /// Makes the folder if need be, and throws if another process has it.
  explicit OutFolder(const std::string& folder);
  OutFolder(const OutFolder&) = delete;
  OutFolder& operator=(const OutFolder&) = delete;
  ~OutFolder();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// What a scenario is called in the checkpoints. It holds when both are moved together.
  [[nodiscard]] std::string name_of(const std::string& file) const;

  /// All that is whole in the stored work. Damage is reported on standard error.
  Records load();
  /// Puts the store's changes on the disk. If that fails it throws, and the files are as they were.
  void save(Store& store);

 private:
  void lock();
  void remove_drafts() const;
  void append(const Records& changes);
  void rewrite(const Records& all);

  std::filesystem::path folder_;
  int lock_file_ = -1;
  /// The length of the checkpoint file, if it is whole.
  std::size_t whole_bytes_ = 0;
  bool must_rewrite_ = true;
  bool has_saved_ = false;
};

}  // namespace relsim::cli
