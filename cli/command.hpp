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

}  // namespace relsim::cli
