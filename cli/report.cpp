#include <filesystem>
#include <memory>

#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/html/page.hpp"
#include "sim/input/text_file.hpp"

namespace relsim::cli {
namespace {

constexpr std::size_t most_result_mebibytes = 1024;

struct DrawOptions {
  std::string result;
  std::string html;
};

int draw_result(const DrawOptions& options) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path given = options.result;
  const fs::path file = fs::is_directory(given, ignored) ? given / "result.json" : given;
  if (fs::equivalent(file, options.html, ignored)) {
    throw InputError(Place::of("--html"), "the page would replace the result; name another file");
  }
  check_writable(options.html);
  write_output(options.html,
               html_page(read_text_file(file, Place(), most_result_mebibytes), file.string()));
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
