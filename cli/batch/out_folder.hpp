#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/batch/earlier_results.hpp"
#include "cli/command_files.hpp"
#include "sim/base/cancellation.hpp"
#include "sim/store/store.hpp"

namespace relsim::cli {

/// The path from the folder of `--out` to a scenario. It holds when both are moved together.
std::string name_in_folder(const std::string& folder, const std::string& file);

/// What a scenario is called in the checkpoints. The name is part of the key of all its stored
/// work, so no release finds that of another. Computing a few blocks again would not do in its
/// place: a release may differ only in a rare event that those blocks did not meet.
std::string name_in_this_release(const std::string& folder, const std::string& file);

/// The folder of `--out` and the checkpoints in it.
class OutFolder {
 public:
  /// Looks at the folder, and changes nothing yet.
  explicit OutFolder(const std::string& folder);
  OutFolder(const OutFolder&) = delete;
  OutFolder& operator=(const OutFolder&) = delete;
  ~OutFolder();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  [[nodiscard]] const EarlierResults& earlier_results() const { return earlier_results_; }
  /// Every file that a run may write or remove here.
  [[nodiscard]] std::vector<OutputFile> outputs() const;

  /// Makes the folder if need be, and locks it for as long as this object lives. Throws if another
  /// process has it.
  void open();

  /// All that is whole in the stored work. Damage is reported on standard error.
  Records load();
  /// Puts the store's changes on the disk. If that fails it throws, and the files are as they were.
  void save(Store& store, const CancellationToken& cancellation);

 private:
  void lock();
  [[nodiscard]] std::vector<std::string> stale_drafts() const;
  void append(const Records& changes);
  void rewrite(const Records& all);

  std::filesystem::path folder_;
  EarlierResults earlier_results_;
  int lock_file_ = -1;
  /// The length of the checkpoint file, if it is whole.
  std::size_t whole_bytes_ = 0;
  bool must_rewrite_ = true;
  bool has_saved_ = false;
};

}  // namespace relsim::cli
