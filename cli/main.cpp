#include <algorithm>
#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/argument_checks.hpp"
#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/help/help_text.hpp"
#include "cli/mpi/launch.hpp"
#include "cli/output.hpp"
#include "cli/version.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

// CLI11 reads an operand such as `[draft]` as a list of values, and cannot be told not to. A zero
// byte, which no word of a command line can hold, hides the closing bracket while it parses.
std::string with_bracket_hidden(const std::string& word) {
  return word.starts_with('[') && word.ends_with(']') ? word + '\0' : word;
}

std::string with_bracket_restored(std::string word) {
  if (word.ends_with('\0')) word.pop_back();
  return word;
}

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
  option->transform(with_bracket_restored);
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

/// The version and the help need no other rank, so they are printed whatever started the process.
bool asks_about_the_program(const std::vector<std::string>& words) {
  const auto is_such_a_flag = [](const std::string& word) {
    return word == "--version" || word == "--help" || word == "-h";
  };
  return words.empty() || words[0] == "help" ||
         std::any_of(words.begin(), std::ranges::find(words, "--"), is_such_a_flag);
}

int dispatch(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  refuse_unknown_words(commands, words);
  CLI::App parser("", "relsim");
  parser.set_version_flag("--version", "relsim " + version());
  parser.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App* subparser = parser.add_subcommand(command.name, command.summary);
    for (const Argument& argument : command.arguments) declare(*subparser, argument);
  }
  std::vector<std::string> last_first(words.size());
  std::transform(words.rbegin(), words.rend(), last_first.begin(), with_bracket_hidden);
  try {
    parser.parse(last_first);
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
    check_arguments(command);
    return command.run();
  }
  std::cerr << help_text(commands);
  return exit_bad_input;
}

}  // namespace
}  // namespace relsim::cli

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    const auto command = [&] { return relsim::cli::dispatch(words); };
    return relsim::cli::asks_about_the_program(words) ? command()
                                                      : relsim::cli::run_on_ranks(command);
  } catch (const relsim::InputError& error) {
    relsim::cli::print_error(error.what());
    return relsim::cli::exit_bad_input;
  } catch (const std::exception& error) {
    relsim::cli::print_error(std::string("relsim: ") + error.what());
    return relsim::cli::exit_failure;
  }
}
