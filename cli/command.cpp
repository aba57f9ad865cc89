#include "cli/command.hpp"

#include "sim/base/error.hpp"

namespace relsim::cli {

std::vector<Command> all_commands() {
  return {
      run_command(),      solve_command(),  check_command(),  repeat_command(), explain_command(),
      report_command(),   buffer_command(), spares_command(), fit_command(),    diagnose_command(),
      examples_command(), schema_command(), help_command(),
  };
}

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> known;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    known.push_back(command.name);
  }
  throw InputError({}, "unknown command `" + name + "`; " + suggest(name, known));
}

}  // namespace relsim::cli
