#include <catch2/catch.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

TEST_CASE("CMake names the package to install when xxHash is missing", "[install]") {
  const ScratchFolder folder;
  const Outcome outcome = Process({"cmake", "-S", source_folder(), "-B", folder.path("build"), "-G",
                                   "Ninja", "-DXXHASH_INCLUDE_DIR=" + folder.path()})
                              .wait();
  CHECK(outcome.status != 0);
  CHECK_THAT(outcome.err, Catch::Contains("libxxhash-dev"));
}

}  // namespace
}  // namespace relsim::test
