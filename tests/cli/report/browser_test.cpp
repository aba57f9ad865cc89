#include <unistd.h>

#include "tests/cli/report/hostile_text.hpp"
#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

/// Opens a file of the folder in headless Chromium, and returns what that prints.
std::string open_in_browser(const ScratchFolder& folder, const std::string& name,
                            const std::string& action) {
  std::vector<std::string> words{"timeout",
                                 "120",
                                 "chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--allow-file-access-from-files",
                                 "--user-data-dir=" + folder.path("profile"),
                                 action,
                                 "file://" + folder.path(name)};
  // Chromium's sandbox does not start as root.
  if (geteuid() == 0) words.emplace_back("--no-sandbox");
  const Outcome outcome = Process(words).wait();
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

TEST_CASE("In a browser the pages fit a desk and a phone, and names stay text",
          "[report][browser]") {
  const ScratchFolder folder;
  const auto keep = [&](const std::string& name, const std::vector<std::string>& command,
                        int status = 0) { folder.write(name, written_by(command, status).page); };
  keep("hostile.html", {"run", folder.write("<img src=x>.yaml", hostile_graph())});
  keep("night.html",
       {"run", "scenarios/sweeps", "scenarios/misprints/bridge.yaml",
        "scenarios/sizing/buffer.yaml", "--precision", "20%"},
       1);
  keep("plant.html", {"run", "scenarios/studies/offshore_platform.yaml", "--precision", "20%"});
  keep("fit.html", {"fit", "scenarios/data/pump_lives.csv"});
  folder.write("probe.html", read_file(source_folder() / "tests/cli/report/probe.html"));

  const std::string dom = open_in_browser(
      folder, "probe.html#hostile.html,night.html,fit.html,plant.html", "--dump-dom");
  const std::size_t start = dom.rfind("<pre>[") + 5;
  const json frames = json::parse(dom.substr(start, dom.find("</pre>", start) - start));
  REQUIRE(frames.size() == 8);
  for (const json& frame : frames) {
    INFO(frame["title"]);
    CHECK(frame["intruders"] == 0);
    CHECK(frame["overflow"] == 0);
    CHECK(frame["headline_bottom"] < 400);
    CHECK(frame["charts"] > 0);
    CHECK(frame["narrowest_chart"] > 280);
    CHECK(frame["empty_paths"] == 0);
    CHECK(frame["cut_off"] == json::array());
  }
  CHECK(frames[0]["title"] == hostile_text);
  CHECK(frames[0]["drawn"].at(0) == hostile_text);
  CHECK_THAT(frames[0]["text"].get<std::string>(),
             Contains(hostile_graph()) && Contains("<img src=x>.yaml"));
  CHECK(frames[2]["title"] == "5 scenarios");
}

TEST_CASE("A scenario's report prints on a page or two", "[report][browser]") {
  const ScratchFolder folder;
  folder.write("page.html", written_by({"solve", "scenarios/sizing/buffer.yaml"}).page);
  open_in_browser(folder, "page.html", "--print-to-pdf=" + folder.path("page.pdf"));
  const std::size_t pages = occurrences(read_file(folder.path("page.pdf")), "/Type /Page\n");
  CHECK((pages == 1 || pages == 2));
}

}  // namespace
}  // namespace relsim::test
