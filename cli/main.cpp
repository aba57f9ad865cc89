#include <algorithm>
#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/help/help_text.hpp"
#include "cli/mpi/launch.hpp"
#include "cli/output.hpp"
#include "cli/slips.hpp"
#include "cli/version.hpp"
#include "sim/input/error.hpp"

namespace relsim::cli {
namespace {

void declare(CLI::App& parser, const Argument& argument) {
  CLI::Option* option = nullptr;
  if (auto* const* flag = std::get_if<bool*>(&argument.target)) {
    parser.add_flag(argument.name, **flag, argument.help);
    return;
  }
  if (auto* const* list = std::get_if<std::vector<std::string>*>(&argument.target)) {
    option = parser.add_option(argument.name, **list, argument.help);
    option->allow_extra_args(argument.is_operand());
  } else if (auto* const* text = std::get_if<std::string*>(&argument.target)) {
    option = parser.add_option(argument.name, **text, argument.help);
  } else {
    auto* optional = std::get<std::optional<std::string>*>(argument.target);
    option = parser.add_option_function<std::string>(
        argument.name, [optional](const std::string& value) { *optional = value; }, argument.help);
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
  option->required(argument.is_required());
}

/// The parser's own message for an unknown command or flag offers no mend.
void refuse_unknown_words(const std::vector<Command>& commands,
                          const std::vector<std::string>& words) {
  if (words.empty() || words[0].starts_with('-')) return;
  std::vector<std::string> known{"--help"};
  for (const Argument& argument : command_named(commands, words[0]).arguments) {
    if (!argument.is_operand()) known.push_back(argument.name);
  }
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string flag = word.substr(0, word.find('='));
    if (!flag.starts_with("--") || std::count(known.begin(), known.end(), flag) > 0) continue;
    throw InputError(
        {}, fmt::format("`{}` has no flag `{}`; {}", words[0], flag, suggest(flag, known)));
  }
}

int dispatch(int argc, char** argv) {
  const std::vector<Command> commands = all_commands();
  refuse_unknown_words(commands, {argv + 1, argv + argc});
  CLI::App parser("", "relsim");
  parser.set_version_flag("--version", "relsim " + version());
  parser.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App* subparser = parser.add_subcommand(command.name, command.summary);
    for (const Argument& argument : command.arguments) declare(*subparser, argument);
  }
  try {
    parser.parse(argc, argv);
  } catch (const CLI::CallForVersion& call) {
    print(call.what() + std::string("\n"));
    return exit_all_well;
  } catch (const CLI::ParseError& error) {
    const auto chosen = parser.get_subcommands();
    const Command* command =
        chosen.empty() ? nullptr : &command_named(commands, chosen[0]->get_name());
    if (error.get_exit_code() != 0) throw InputError({}, usage_error(error.what(), command));
    print(command != nullptr ? help_text(*command) : help_text(commands));
    return exit_all_well;
  }
  for (const Command& command : commands) {
    if (!parser.got_subcommand(command.name)) continue;
    refuse_slips(command);
    return command.run();
  }
  std::cerr << help_text(commands);
  return exit_bad_input;
}

}  // namespace
}  // namespace relsim::cli

int main(int argc, char** argv) {
  try {
    return relsim::cli::run_on_ranks([&] { return relsim::cli::dispatch(argc, argv); });
  } catch (const relsim::InputError& error) {
    relsim::cli::print_error(error.what());
    return relsim::cli::exit_bad_input;
  } catch (const std::exception& error) {
    relsim::cli::print_error(std::string("relsim: ") + error.what());
    return relsim::cli::exit_failure;
  }
}
