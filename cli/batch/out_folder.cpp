#include "cli/batch/out_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/output.hpp"
#include "cli/result_files.hpp"
#include "cli/version.hpp"
#include "sim/base/error.hpp"
#include "sim/store/checkpoint.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

const std::string latest_name = "checkpoint";
const std::string previous_name = "checkpoint.previous";
const std::string next_extension = ".next";
const std::string next_name = latest_name + next_extension;
const std::string lock_name = ".lock";

/// Returns nothing if there is no such file.
std::optional<Checkpoint> checkpoint_in(const std::string& path) {
  if (!fs::exists(path)) return std::nullopt;
  Checkpoint checkpoint = read_checkpoint(read_bytes(path));
  if (checkpoint.state == Checkpoint::State::newer) {
    throw InputError(Place::of(path),
                     "a later version of relsim wrote this; upgrade, or name another folder");
  }
  return checkpoint;
}

}  // namespace

std::string name_in_folder(const std::string& folder, const std::string& file) {
  if (folder.empty() || file.empty()) return file;
  std::error_code error;
  const fs::path relative =
      fs::relative(fs::absolute(file), destination_of(fs::absolute(folder)).file, error);
  return error ? file : relative.string();
}

std::string name_in_this_release(const std::string& folder, const std::string& file) {
  return fmt::format("{} in relsim {}", name_in_folder(folder, file), version());
}

OutFolder::OutFolder(const std::string& folder) : folder_(folder), earlier_results_(folder_) {}

OutFolder::~OutFolder() {
  if (lock_file_ >= 0) close(lock_file_);
}

std::vector<OutputFile> OutFolder::outputs() const {
  std::vector<std::string> names = stale_drafts();
  names.insert(names.end(), {latest_name, previous_name, next_name, lock_name});
  names.insert(names.end(), result_files::all.begin(), result_files::all.end());
  for (const EarlierResults::Copy& copy : earlier_results_.copies())
    names.push_back(copy.to.filename());
  std::vector<OutputFile> files;
  files.reserve(names.size());
  for (const std::string& name : names) files.push_back({"--out", path(name), name, true});
  return files;
}

void OutFolder::open() {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error)
    throw std::system_error(error, fmt::format("cannot make the folder `{}`", folder_.string()));
  check_writable(path(latest_name));
  lock();
  for (const std::string& name : stale_drafts()) fs::remove(path(name));
}

/// The system lifts the lock when its process ends, in whatever way.
void OutFolder::lock() {
  const std::string name = path(lock_name);
  lock_file_ = ::open(name.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_file_ < 0) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot write `{}`", name));
  }
  // A process that has just been killed may hold it a moment longer.
  for (int tries = 0; tries < 15; ++tries) {
    if (flock(lock_file_, LOCK_EX | LOCK_NB) == 0) return;
    if (errno != EWOULDBLOCK) {
      print_error(fmt::format("relsim: `{}` cannot be locked, so see that no other run uses it",
                              folder_.string()));
      return;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  close(std::exchange(lock_file_, -1));
  throw std::runtime_error(
      fmt::format("another relsim is using `{}`; wait for it to end, or name another folder",
                  folder_.string()));
}

/// The names of the drafts that a process left when it was killed while it wrote.
std::vector<std::string> OutFolder::stale_drafts() const {
  std::vector<std::string> names;
  std::error_code no_folder;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, no_folder)) {
    const std::string name = entry.path().filename();
    const auto is_its_target = [&](const std::string& target) { return is_draft_of(name, target); };
    if (is_its_target(next_name) || std::ranges::any_of(result_files::all, is_its_target))
      names.push_back(name);
  }
  return names;
}

Records OutFolder::load() {
  std::optional<Checkpoint> latest = checkpoint_in(path(latest_name));
  Records records = latest ? std::move(latest->records) : Records();
  if (latest && latest->state == Checkpoint::State::whole) {
    whole_bytes_ = fs::file_size(path(latest_name));
    must_rewrite_ = false;
    return records;
  }
  std::optional<Checkpoint> previous = checkpoint_in(path(previous_name));
  if (previous) records.merge(previous->records);
  if (latest || previous) {
    print_error(fmt::format(
        "relsim: `{}` is {}; {}", path(latest_name), latest ? "damaged or cut short" : "missing",
        records.empty() ? "no earlier checkpoint has any work, so the run starts afresh"
                        : "going on from the checkpoint before"));
  }
  return records;
}

void OutFolder::save(Store& store, const CancellationToken& cancellation) {
  constexpr std::size_t slack = 1 << 16;
  const Records changes = store.take_changes();
  // The first save writes in any case, to find a full disk before the work starts.
  if (std::exchange(has_saved_, true) && changes.empty() && !must_rewrite_) return;
  // After an interrupt there is time only for the changes.
  const bool is_mostly_stale =
      whole_bytes_ > 2 * store.bytes() + slack && !cancellation.is_cancelled();
  if (std::exchange(must_rewrite_, true) || is_mostly_stale) {
    rewrite(store.all());
  } else {
    append(changes);
  }
  must_rewrite_ = false;
}

void OutFolder::append(const Records& changes) {
  const std::string frame = checkpoint_frame(changes);
  append_output(path(latest_name), frame);
  whole_bytes_ += frame.size();
}

void OutFolder::rewrite(const Records& all) {
  const std::string bytes = checkpoint_header() + checkpoint_frame(all);
  // If the checkpoint is a symbolic link, it is the file behind it that is replaced.
  const fs::path latest = destination_of(path(latest_name)).file;
  const fs::path next = latest.string() + next_extension;
  write_output(next, bytes, latest);
  // A damaged file must not take the place of a sound one.
  if (whole_bytes_ > 0 && fs::exists(latest)) {
    // With a hard link, nothing need be copied. Not every file system has them.
    fs::remove(path(previous_name));
    std::error_code error;
    fs::create_hard_link(latest, path(previous_name), error);
    if (error) fs::copy_file(latest, path(previous_name));
  }
  fs::rename(next, latest);
  sync_folder(latest.parent_path());
  whole_bytes_ = bytes.size();
}

}  // namespace relsim::cli
