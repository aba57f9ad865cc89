#include "cli/batch/out_folder.hpp"

#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/output.hpp"
#include "sim/input/error.hpp"
#include "sim/run/interrupt.hpp"
#include "sim/store/checkpoint.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

const std::string latest_name = "checkpoint";
const std::string previous_name = "checkpoint.previous";
const std::string next_name = "checkpoint.next";

/// Nothing if there is no such file.
std::optional<Checkpoint> checkpoint_in(const std::string& path) {
  if (!fs::exists(path)) return std::nullopt;
  std::string bytes(fs::file_size(path), '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot read `{}`", path));
  }
  Checkpoint checkpoint = read_checkpoint(bytes);
  if (checkpoint.state == Checkpoint::State::newer) {
    throw InputError(Place::of(path),
                     "a later version of relsim wrote this; upgrade, or name another folder");
  }
  return checkpoint;
}

}  // namespace

OutFolder::OutFolder(const std::string& folder) : folder_(folder) {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) throw std::system_error(error, fmt::format("cannot make the folder `{}`", folder));
  check_writable(path(latest_name));
  lock();
  remove_drafts();
}

OutFolder::~OutFolder() { close(lock_file_); }

/// The system lifts the lock when its process ends, in whatever way.
void OutFolder::lock() {
  const std::string name = path(".lock");
  lock_file_ = open(name.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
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
  close(lock_file_);
  throw std::runtime_error(
      fmt::format("another relsim is using `{}`; wait for it to end, or name another folder",
                  folder_.string()));
}

/// Those of a process that was killed while it wrote.
void OutFolder::remove_drafts() const {
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
    const std::string of = entry.path().stem().stem();
    const bool is_ours = of == next_name || of == "result.json" || of == "result.csv" ||
                         of == "report.html" || of == "summary.txt";
    if (is_ours && entry.path().extension() == ".part") fs::remove(entry);
  }
}

std::string OutFolder::name_of(const std::string& file) const {
  std::error_code error;
  const fs::path relative = fs::relative(fs::absolute(file), fs::absolute(folder_), error);
  return error ? file : relative.string();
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

void OutFolder::save(Store& store) {
  constexpr std::size_t slack = 1 << 16;
  const Records changes = store.take_changes();
  // The first save writes in any case, to find a full disk before the work starts.
  if (std::exchange(has_saved_, true) && changes.empty() && !must_rewrite_) return;
  // After an interrupt there is time only for the changes.
  const bool is_mostly_stale = whole_bytes_ > 2 * store.bytes() + slack && interruption() == 0;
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
  write_output(path(next_name), bytes);
  // A damaged file must not take the place of a sound one.
  if (whole_bytes_ > 0 && fs::exists(path(latest_name))) {
    // With a link, there is no moment without a checkpoint. Not every file system has them.
    fs::remove(path(previous_name));
    std::error_code error;
    fs::create_hard_link(path(latest_name), path(previous_name), error);
    if (error) fs::rename(path(latest_name), path(previous_name));
  }
  fs::rename(path(next_name), path(latest_name));
  sync_folder(folder_);
  whole_bytes_ = bytes.size();
}

}  // namespace relsim::cli
