#include "cli/help/bash_completion.hpp"

#include <fmt/format.h>

namespace relsim::cli {
namespace {

/// Needs nothing from the bash-completion package, so that it can also be sourced alone.
constexpr std::string_view completion_script = R"script(# Completion of relsim for bash.
_relsim() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  # Bash makes three words of --flag=value.
  if [[ $word == = ]]; then
    word=
  elif [[ $before == = ]]; then
    before=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  else
    case "${{COMP_WORDS[1]}} $before $word" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -F _relsim relsim
)script";

/// The line of bash that offers values for an argument.
std::string offer_for(const Argument& argument, const std::vector<std::string>& command_names) {
  const auto& words = argument.value_name == "COMMAND" ? command_names : argument.choices;
  if (!words.empty()) return fmt::format("words='{}'", fmt::join(words, " "));
  if (argument.value_name == "FOLDER") return "compopt -o dirnames";
  const bool is_file =
      argument.value_name.starts_with("FILE") || argument.value_name.find('.') != std::string::npos;
  return is_file ? "compopt -o default" : ":";
}

std::string cases_for(const Command& command, const std::vector<std::string>& command_names) {
  std::string cases;
  const auto add = [&](const std::string& rest, const std::string& offer) {
    cases += fmt::format("      '{} '{}) {} ;;\n", command.name, rest, offer);
  };
  std::string flags = "--help";
  for (const Argument& argument : command.arguments) {
    if (argument.is_operand()) continue;
    flags += " " + argument.name;
    if (!argument.value_name.empty()) {
      add("'" + argument.name + " '*", offer_for(argument, command_names));
    }
  }
  add("*' -'*", "words='" + flags + "'");
  const bool has_operand = !command.arguments.empty() && command.arguments[0].is_operand();
  add("*", has_operand ? offer_for(command.arguments[0], command_names) : "words='" + flags + "'");
  return cases;
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands) {
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  std::string cases;
  for (const Command& command : commands) cases += cases_for(command, names);
  return fmt::format(completion_script, fmt::join(names, " "), cases);
}

}  // namespace relsim::cli
