#include "cli/command_files.hpp"

#include <map>
#include <tuple>

#include <fmt/format.h>
#include <sys/stat.h>

#include "cli/destination.hpp"
#include "cli/output.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

/// The device and inode of a file, or else the path at which it would be made.
using FileIdentity = std::tuple<dev_t, ino_t, std::string>;

/// A device, a pipe or a folder has none, since writing destroys nothing there.
std::optional<FileIdentity> identity_of(const Destination& destination) {
  struct stat status {};
  const int result = destination.descriptor ? fstat(*destination.descriptor, &status)
                                            : stat(destination.file.c_str(), &status);
  if (result != 0 && !destination.descriptor) return FileIdentity(0, 0, destination.file);
  if (result != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino, "");
}

[[noreturn]] void refuse_output(const OutputFile& output, const std::string& reason) {
  throw InputError(Place::of(output.flag),
                   output.is_in_folder ? fmt::format("it writes `{}`, and {}; name another folder",
                                                     output.path, reason)
                                       : reason + "; name another file");
}

bool would_collide(const OutputFile& first, const OutputFile& second) {
  if (!first.format.empty() && first.format == second.format) return false;
  if (first.path == second.path) return first.path != "/dev/null";
  const Destination one = destination_of(first.path), other = destination_of(second.path);
  // Descriptors are appended to, so two of them may well lead to one log.
  if (one.descriptor && other.descriptor) return false;
  const auto identity = identity_of(one);
  return identity && identity == identity_of(other);
}

}  // namespace

void CommandFiles::add_inputs(const std::vector<InputFile>& inputs) {
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
}

void CommandFiles::add_output(const std::string& flag, const std::optional<std::string>& path) {
  if (path) add_output({flag, *path});
}

void CommandFiles::refuse_overwrites() const {
  std::map<FileIdentity, const OutputFile*> written;
  for (const OutputFile& output : outputs_) {
    if (const auto identity = identity_of(destination_of(output.path)))
      written.emplace(*identity, &output);
  }
  for (const InputFile& input : inputs_) {
    if (written.empty()) break;
    // As an input, `-` is an ordinary name.
    const auto identity =
        identity_of(destination_of(input.path == standard_output ? "./-" : input.path));
    const auto found = identity ? written.find(*identity) : written.end();
    if (found == written.end()) continue;
    refuse_output(
        *found->second,
        input.scenario.empty()
            ? fmt::format("that is an input: the command reads `{}`", input.path)
            : fmt::format("that is an input: `{}` names `{}`", input.scenario, input.path));
  }
  for (auto output = outputs_.begin(); output != outputs_.end(); ++output) {
    for (auto earlier = outputs_.begin(); earlier != output; ++earlier) {
      // A checkpoint and the one before it are links to one file for a moment.
      if (earlier->flag != output->flag && would_collide(*earlier, *output))
        refuse_output(*output, fmt::format("`{}` writes there too", earlier->flag));
    }
  }
}

void CommandFiles::refuse_unwritable() const {
  for (const OutputFile& output : outputs_) check_writable(output.path);
}

void CommandFiles::check() const {
  refuse_overwrites();
  refuse_unwritable();
}

}  // namespace relsim::cli
