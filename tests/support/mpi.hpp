#pragma once

#include <string>
#include <vector>

#include <unistd.h>

namespace relsim::test {

/// Starts `command` as so many ranks on this machine, which talk over shared memory and loopback.
inline std::vector<std::string> on_ranks(int ranks, const std::vector<std::string>& command) {
  std::vector<std::string> words{"mpirun",          "-n",        std::to_string(ranks),
                                 "--oversubscribe", "--bind-to", "none"};
  if (geteuid() == 0) words.emplace_back("--allow-run-as-root");
  for (const auto& [name, value] : {std::pair{"plm", "isolated"},
                                    {"ras", "^slurm"},
                                    {"odls_base_sigkill_timeout", "0"},
                                    {"pml", "ob1"},
                                    {"btl", "self,vader"},
                                    {"btl_vader_single_copy_mechanism", "none"},
                                    {"oob_tcp_if_include", "lo"}}) {
    words.insert(words.end(), {"--mca", name, value});
  }
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

}  // namespace relsim::test
