#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace relsim::cli {

/// The results that another release left in the folder of `--out`. This release cannot give their
/// digits again, so they are copied to names such as `result-0.1.0.json` before they are replaced.
class EarlierResults {
 public:
  struct Copy {
    std::filesystem::path from;
    std::filesystem::path to;
  };

  /// Plans the copies, and writes nothing. No copy takes the name of a file that differs from it.
  explicit EarlierResults(const std::filesystem::path& folder);

  [[nodiscard]] const std::string& release() const { return release_; }
  /// Empty if the results are of this release, or are kept already.
  [[nodiscard]] const std::vector<Copy>& copies() const { return copies_; }
  /// Makes the copies, and throws if one cannot be made.
  void keep() const;

 private:
  std::string release_;
  std::vector<Copy> copies_;
};

}  // namespace relsim::cli
