#include "cli/cpu_quota.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "sim/run/threads.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

/// A mounted hierarchy of control groups that can limit the CPU.
struct CgroupMount {
  bool is_v2 = false;
  fs::path top_group;  ///< This is the group that appears at the mount point.
  fs::path mount_point;
};

bool lists_cpu(const std::string& comma_separated) {
  return ("," + comma_separated + ",").find(",cpu,") != std::string::npos;
}

/// The kernel writes a space or a backslash in a mount's path as three octal digits, as in `\040`.
std::string without_octal_escapes(std::string text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string::npos; ++at) {
    const std::string digits = text.substr(at + 1, 3);
    if (digits.size() == 3 && digits.find_first_not_of("01234567") == std::string::npos)
      text.replace(at, 4, 1, static_cast<char>(std::stoi(digits, nullptr, 8)));
  }
  return text;
}

/// A line of `mountinfo` is "ID PARENT DEVICE ROOT POINT OPTIONS [TAG...] - TYPE SOURCE OPTIONS".
std::vector<CgroupMount> cgroup_mounts(const fs::path& root) {
  std::vector<CgroupMount> mounts;
  std::ifstream file(root / "proc/self/mountinfo");
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    std::string skipped, top_group, mount_point, type, options;
    words >> skipped >> skipped >> skipped >> top_group >> mount_point;
    while (words >> skipped && skipped != "-") {
    }
    words >> type >> skipped >> options;
    if (type != "cgroup2" && (type != "cgroup" || !lists_cpu(options))) continue;
    mounts.push_back({type == "cgroup2", without_octal_escapes(top_group),
                      root / fs::path(without_octal_escapes(mount_point)).relative_path()});
  }
  return mounts;
}

/// A line of `cgroup` is "ID:CONTROLLERS:GROUP", with no controllers for v2.
fs::path own_cgroup(const fs::path& root, bool is_v2) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(file, id, ':') &&
                                           std::getline(file, controllers, ':') &&
                                           std::getline(file, group);) {
    if (is_v2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return {};
}

/// Returns infinity for no limit, which v2 writes as `max` and v1 as -1.
double cpus_allowed_by(const fs::path& group, bool is_v2) {
  double quota = 0, period = 0;
  if (is_v2) {
    std::ifstream(group / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

}  // namespace

std::optional<int> cpu_quota(const fs::path& root) {
  double cpus = HUGE_VAL;
  for (const CgroupMount& mount : cgroup_mounts(root)) {
    const fs::path below = own_cgroup(root, mount.is_v2).lexically_relative(mount.top_group);
    if (below.empty() || *below.begin() == "..") continue;
    // The limit of every group above the process's own binds it too.
    fs::path group = mount.mount_point;
    cpus = std::min(cpus, cpus_allowed_by(group, mount.is_v2));
    for (const fs::path& name : below)
      cpus = std::min(cpus, cpus_allowed_by(group /= name, mount.is_v2));
  }
  return cpus < INT_MAX ? std::optional(static_cast<int>(std::ceil(cpus))) : std::nullopt;
}

int default_threads(const fs::path& root) {
  return std::min(thread_count(), cpu_quota(root).value_or(INT_MAX));
}

}  // namespace relsim::cli
