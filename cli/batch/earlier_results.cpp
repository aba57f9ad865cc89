#include "cli/batch/earlier_results.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "cli/report/stored_json.hpp"
#include "cli/result_files.hpp"
#include "cli/version.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

/// Returns an empty text if the file is missing or is no result. Its format may be a later one.
std::string release_that_wrote(const fs::path& file) {
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) return "";
  try {
    return Stored::parse(read_bytes(file), file)["version"].text();
  } catch (const InputError&) {
    return "";
  }
}

/// The release is read from a file, and must not lead out of the folder.
std::string fit_for_a_name(const std::string& release) {
  constexpr std::size_t max_length = 32;
  std::string label = release.substr(0, max_length);
  const auto is_unfit = [](unsigned char letter) {
    return std::isalnum(letter) == 0 && letter != '.' && letter != '-';
  };
  std::ranges::replace_if(label, is_unfit, '_');
  return label;
}

std::vector<EarlierResults::Copy> copies_labelled(const fs::path& folder,
                                                  const std::string& label) {
  std::vector<EarlierResults::Copy> copies;
  for (const fs::path name : result_files::all) {
    if (!fs::is_regular_file(folder / name)) continue;
    copies.push_back({folder / name, folder / fmt::format("{}-{}{}", name.stem().string(), label,
                                                          name.extension().string())});
  }
  return copies;
}

bool is_made(const EarlierResults::Copy& copy) {
  return fs::is_regular_file(fs::symlink_status(copy.to)) && !fs::equivalent(copy.from, copy.to) &&
         read_bytes(copy.from) == read_bytes(copy.to);
}

bool is_name_taken(const EarlierResults::Copy& copy) {
  return fs::exists(fs::symlink_status(copy.to));
}

}  // namespace

EarlierResults::EarlierResults(const fs::path& folder)
    : release_(release_that_wrote(folder / result_files::json)) {
  if (release_.empty() || release_ == version()) return;
  const std::string label = fit_for_a_name(release_);
  for (int attempt = 1;; ++attempt) {
    copies_ = copies_labelled(folder, attempt == 1 ? label : fmt::format("{}-{}", label, attempt));
    // A run that was killed may have kept them all, and then replaced only some.
    if (!copies_.empty() && is_made(copies_.back())) {
      std::erase_if(copies_, is_name_taken);
      return;
    }
    std::erase_if(copies_, is_made);
    if (std::ranges::none_of(copies_, is_name_taken)) return;
  }
}

void EarlierResults::keep() const {
  for (const Copy& copy : copies_) {
    write_output(copy.to, read_bytes(copy.from), copy.from);
    std::error_code ignored;
    fs::last_write_time(copy.to, fs::last_write_time(copy.from), ignored);
  }
}

}  // namespace relsim::cli
