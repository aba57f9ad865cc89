#include <memory>

#include "cli/command.hpp"
#include "cli/command_files.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/html/page.hpp"
#include "cli/report/stored_result.hpp"
#include "cli/result_files.hpp"

namespace relsim::cli {
namespace {

struct DrawOptions {
  std::string result;
  std::string html;
};

int draw_result(const DrawOptions& options) {
  const std::string file = result_files::json_at(options.result);
  CommandFiles files;
  files.add_input({file});
  files.add_output("--html", options.html);
  files.check();
  write_output(options.html, html_page(read_result(file)));
  return exit_all_well;
}

}  // namespace

Command report_command() {
  const auto options = std::make_shared<DrawOptions>();
  return {"report",
          "Draw a stored result as one HTML page",
          {{"result", "RESULT.json", "What --json wrote, or a folder that --out filled",
            &options->result},
           {"--html", "FILE", "Write the page here; - is standard output", &options->html}},
          [options] { return draw_result(*options); }};
}

}  // namespace relsim::cli
