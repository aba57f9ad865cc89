#include <memory>

#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/help/bash_completion.hpp"
#include "cli/help/help_text.hpp"
#include "cli/help/man_page.hpp"
#include "cli/output.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

struct HelpOptions {
  std::optional<std::string> command;
  bool man = false;
  bool completion = false;
};

std::string asked_help(const HelpOptions& options) {
  if (options.command ? options.man || options.completion : options.man && options.completion) {
    throw InputError({}, "give only one of a command, `--man` and `--completion`");
  }
  const std::vector<Command> commands = all_commands();
  if (options.man) return man_page(commands);
  if (options.completion) return bash_completion(commands);
  return options.command ? help_text(command_named(commands, *options.command))
                         : help_text(commands);
}

}  // namespace

Command help_command() {
  const auto options = std::make_shared<HelpOptions>();
  return {"help",
          "Explain a command, or print the man page or the completion script",
          {{"command", "COMMAND", "The command to explain", &options->command},
           {"--man", "", "Print the man page, in roff", &options->man},
           {"--completion", "", "Print the completion script for bash", &options->completion}},
          [options]() -> int {
            print(asked_help(*options));
            return exit_all_well;
          }};
}

}  // namespace relsim::cli
