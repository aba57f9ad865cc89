#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace relsim::cli {

/// A flag such as "--json", or an operand if the name has no dash. Parsing fills `target`; a plain
/// string is required.
struct Argument {
  std::string name;
  std::string value_name;  ///< "FILE"; empty for a switch.
  std::string help;
  std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*> target;
  std::vector<std::string> choices;  ///< What the shell offers as its value, in place of files.
  std::string heading = "Flags";     ///< The help lists a flag under this heading.

  [[nodiscard]] bool is_operand() const { return !name.starts_with('-'); }
  [[nodiscard]] bool repeats() const {
    return std::holds_alternative<std::vector<std::string>*>(target);
  }
  [[nodiscard]] bool is_required() const {
    return std::holds_alternative<std::string*>(target) || (is_operand() && repeats());
  }
};

/// A subcommand as plain data, so that only one file pays for compiling the argument parser.
/// `run` keeps the targets alive, and returns the exit status.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Argument> arguments;
  std::function<int()> run;
};

Command run_command();
Command solve_command();
Command check_command();
Command repeat_command();
Command buffer_command();
Command spares_command();
Command explain_command();
Command report_command();
Command fit_command();
Command diagnose_command();
Command examples_command();
Command schema_command();
Command help_command();

/// The table from which come the parser, the help, the man page and the shell's completion.
std::vector<Command> all_commands();

/// Throws an InputError with a suggestion if there is none.
const Command& command_named(const std::vector<Command>& commands, const std::string& name);

}  // namespace relsim::cli
