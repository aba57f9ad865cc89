#include "cli/batch/progress.hpp"

#include <array>
#include <cstdlib>

#include <catch2/catch.hpp>
#include <fcntl.h>
#include <unistd.h>

#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

TEST_CASE("A log gets a line now and then, with the precision and the time left", "[night]") {
  ExecutionContext context;
  int now = 0;
  // Work that would take 1000 s.
  const ExecutionContext::Registration running(context,
                                               {[] {},
                                                [&] {
                                                  return ProgressReport{0.025, now / 1000.0};
                                                }});
  std::vector<std::string> lines;
  cli::Progress progress(
      context, [&](const std::string& text) { lines.push_back(text); }, nullptr, 0);
  progress.begin({"a\x1b.yaml", "[1/2] ", 1, 0.01, 3600}, 0);
  for (; now < 900; now += 5) progress.tick(now);
  progress.end();
  progress.tick(5000);
  REQUIRE(lines.size() == 7);
  CHECK(lines[0] == "relsim: [1/2] a .yaml: precision 2.5% (goal 1%), at most 59 min 55 s left\n");
  CHECK(lines[6] == "relsim: [1/2] a .yaml: precision 2.5% (goal 1%), about 6 min 25 s left\n");
}

TEST_CASE("A bar fits the terminal and is wiped at the end", "[night]") {
  ExecutionContext context;
  const std::size_t columns = GENERATE(20, 70);
  std::string latest;
  cli::Progress progress(
      context, [&](const std::string& text) { latest = text; }, [&] { return columns; }, 0);
  progress.begin({std::string(100, 'x') + ".yaml", "", 4, 0.01, 60}, 0);
  context.points_finished = 2;
  progress.tick(1);
  CHECK_THAT(latest, Contains("[######------]"));
  const std::string wipe = "\r\x1b[K";
  CHECK(latest.size() == wipe.size() + columns - 1);
  progress.end();
  CHECK(latest == wipe);
}

TEST_CASE("On a terminal the bar goes to standard error", "[night]") {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  REQUIRE((terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0));
  const ScratchFolder folder;
  const Words command{"run", folder.write("a.yaml", busy_counter("0.0001%")), "--threads", "1"};
  const Process process(
      Words{"env", "TERM=xterm", "sh", "-c", R"(exec "$@" 2>"$0")", ptsname(terminal)} +
      relsim_command(command));
  std::string shown;
  wait_until([&] {
    std::array<char, 256> bytes{};
    shown.append(bytes.data(), std::max<ssize_t>(0, read(terminal, bytes.data(), bytes.size())));
    return shown.find("(goal") != std::string::npos;
  });
  close(terminal);
  CHECK_THAT(shown, Contains("\r") && Contains("] precision "));
}

}  // namespace
}  // namespace relsim::test
