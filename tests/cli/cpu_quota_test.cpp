#include "cli/cpu_quota.hpp"

#include <catch2/catch.hpp>

#include "sim/run/threads.hpp"
#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

/// A stand-in for the files in which Linux describes a process's control groups.
struct MockCgroups {
  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, text);
  }
  [[nodiscard]] int quota() const { return cli::cpu_quota(root.path()).value_or(-1); }

  ScratchFolder root;
};

TEST_CASE_METHOD(MockCgroups, "The tightest quota of cgroup v2 limits the threads", "[quota]") {
  CHECK(quota() == -1);
  write("proc/self/cgroup", "0::/pod/job\n");
  write("proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  write("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/other/cpu.max", "100000 100000\n");
  CHECK(quota() == -1);
  CHECK(cli::default_threads(root.path()) == thread_count());
  write("sys/fs/cgroup/pod/job/cpu.max", "100000000 100000\n");
  CHECK(quota() == 1000);
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  CHECK(quota() == 3);
  write("sys/fs/cgroup/cpu.max", "10000 100000\n");
  CHECK(quota() == 1);
  with_threads(4, [&] { CHECK(cli::default_threads(root.path()) == 1); });
}

TEST_CASE_METHOD(MockCgroups, "The quota of cgroup v1 is found where a container mounts it",
                 "[quota]") {
  write("proc/self/cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/a b\n0::/\n");
  write("proc/self/mountinfo",
        "31 22 0:28 / /cg/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 22 0:29 /docker/a\\040b /cg/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n");
  write("cg/cpu,cpuacct/cpu.cfs_period_us", "50000\n");
  const auto [text, cpus] =
      GENERATE(table<std::string, int>({{"-1\n", -1}, {"", -1}, {"100000\n", 2}}));
  write("cg/cpu,cpuacct/cpu.cfs_quota_us", text);
  CHECK(quota() == cpus);
}

}  // namespace
}  // namespace relsim::test
