#pragma once

#include <filesystem>
#include <optional>

namespace relsim::cli {

/// Returns the CPUs' worth of time that this process's control groups allow, rounded up, or nothing
/// if there is no limit. It reads cgroup v1 and v2, from `/proc` and the mounts below `root`.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

/// Returns the threads to use when `--threads` is not given. TBB's own default counts the cores
/// that the process may run on, which in a container can be many times its quota.
int default_threads(const std::filesystem::path& root = "/");

}  // namespace relsim::cli
