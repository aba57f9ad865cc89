#include <filesystem>

#include <catch2/catch.hpp>

#include "cli/version.hpp"
#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

/// Runs a script in `folder` with $build set, and returns what it prints.
std::string output_of_script(const std::string& script, const ScratchFolder& folder) {
  const Outcome outcome =
      run_shell("set -e; build=$(dirname \"$(command -v relsim)\"); " + script, folder.path());
  INFO(script << "\n" << outcome.out);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

void check_installation(const std::string& prefix, const ScratchFolder& folder) {
  for (const char* file : {"man/man1/relsim.1.gz", "bash-completion/completions/relsim",
                           "relsim/scenario.schema.json", "doc/relsim/docs/commands.md"}) {
    INFO(file);
    CHECK(!read_file(folder.path(prefix + "/share/" + file)).empty());
  }
  const std::string program = "'" + prefix + "/bin/relsim'";
  CHECK_THAT(output_of_script(program + " examples pumps > pumps.yaml; " + program +
                                  " run pumps.yaml --precision 10%",
                              folder),
             Contains("agrees"));
}

}  // namespace

TEST_CASE("An installed program runs an example outside the checkout", "[install]") {
  const ScratchFolder folder;
  // Naming the component spares the manifest of a real installation.
  output_of_script(R"(cmake --install "$build" --component Unspecified --prefix "$PWD/my tools")",
                   folder);
  check_installation("my tools", folder);
}

TEST_CASE("The Debian package holds the same, and needs only the program's libraries",
          "[install]") {
  if (run_shell("command -v dpkg-shlibdeps", "/").status != 0) {
    WARN("There is no dpkg-shlibdeps here, so no package can be made");
    return;
  }
  const ScratchFolder folder;
  output_of_script(R"(umask 077; cpack --config "$build/CPackConfig.cmake" -B "$PWD"
                      dpkg-deb --extract relsim_*.deb root)",
                   folder);
  check_installation("root/usr", folder);
  CHECK(output_of_script("dpkg-deb --field *.deb Version", folder) == cli::version() + "\n");
  CHECK_THAT(
      output_of_script("dpkg-deb --field *.deb Depends", folder),
      Contains("libyaml-cpp") && Contains("libtbb") && !Contains("mpi") && !Contains("graphviz"));
  CHECK_THAT(output_of_script("dpkg-deb --contents *.deb", folder),
             Contains("drwxr-xr-x root/root") && !Contains("---"));
}

}  // namespace relsim::test
