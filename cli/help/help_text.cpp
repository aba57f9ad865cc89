#include "cli/help/help_text.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/format.h>

#include "cli/help/guide.hpp"

namespace relsim::cli {
namespace {

constexpr std::size_t help_width = 80;

using Terms = std::vector<std::pair<std::string, std::string>>;

/// `text` after `start`, in lines that are indented as far as `start` is long.
std::string hanging(const std::string& start, const std::string& text) {
  std::string lines = start;
  std::size_t column = start.size();
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (column > start.size()) {
      const bool fits = column + 1 + word.size() <= help_width;
      lines += fits ? " " : "\n" + std::string(start.size(), ' ');
      column = fits ? column + 1 : start.size();
    }
    lines += word;
    column += word.size();
  }
  return lines + "\n";
}

std::string terms_section(const std::string& heading, const Terms& terms) {
  std::size_t width = 0;
  for (const auto& term : terms) width = std::max(width, term.first.size());
  std::string text = "\n" + heading + ":\n";
  for (const auto& [term, meaning] : terms) {
    text += hanging(fmt::format("  {:{}}  ", term, width), meaning);
  }
  return text;
}

std::string examples_section(const Guide& guide) {
  std::string text = guide.examples.empty() ? "" : "\nExamples:\n";
  bool reads_examples = false;
  for (const Guide::Example& example : guide.examples) {
    text += fmt::format("  # {}\n  {}\n", example.purpose, example.line);
    reads_examples |= example.line.find("scenarios/") != std::string::npos;
  }
  return reads_examples ? text + "  # `relsim examples --out scenarios` writes these files.\n"
                        : text;
}

}  // namespace

std::string label_of(const Argument& argument) {
  if (argument.is_operand()) return argument.value_name + (argument.repeats() ? "..." : "");
  return argument.value_name.empty() ? argument.name : argument.name + " " + argument.value_name;
}

std::string usage_of(const Command& command) {
  std::string usage = "relsim " + command.name;
  bool has_more_flags = false;
  for (const Argument& argument : command.arguments) {
    if (argument.is_required()) {
      usage += " " + label_of(argument);
    } else if (argument.is_operand()) {
      usage += " [" + label_of(argument) + "]";
    } else {
      has_more_flags = true;
    }
  }
  return has_more_flags ? usage + " [FLAG...]" : usage;
}

std::string help_text(const Command& command) {
  const Guide guide = guide_to(command.name);
  std::map<std::string, Terms> sections;
  for (const Argument& argument : command.arguments) {
    sections[argument.is_operand() ? "Arguments" : argument.heading].emplace_back(
        label_of(argument), argument.help);
  }
  std::string text = fmt::format("{}\nUsage: {}\n\n{}", hanging("", command.summary + "."),
                                 usage_of(command), hanging("", guide.description));
  for (const auto& [heading, terms] : sections) text += terms_section(heading, terms);
  return fmt::format("{}{}\nIn the manual: docs/{}\n", text, examples_section(guide), guide.page);
}

std::string help_text(const std::vector<Command>& commands) {
  Terms summaries;
  for (const Command& command : commands) summaries.emplace_back(command.name, command.summary);
  Terms statuses;
  for (const std::string& meaning : exit_status_meanings()) {
    statuses.emplace_back(std::to_string(statuses.size()), meaning);
  }
  return fmt::format(
      "{}\nUsage: relsim COMMAND [ARGUMENT...]\n       relsim --version\n{}{}{}\n"
      "`relsim COMMAND --help` tells more. In the manual: docs/{}\n",
      hanging("", program_guide().description), terms_section("Commands", summaries),
      examples_section(program_guide()), terms_section("Exit status", statuses),
      program_guide().page);
}

std::string usage_error(const std::string& complaint, const Command* command) {
  if (command == nullptr) return complaint + "; `relsim --help` lists the commands.";
  std::string message = complaint;
  for (const Argument& argument : command->arguments) {
    if (complaint == argument.name + " is required") {
      message = fmt::format("`{}` needs {}", command->name, label_of(argument));
    } else if (complaint.starts_with(argument.name + ": 1 required")) {
      message = fmt::format("`{}` needs a value, as in `{}`", argument.name, label_of(argument));
    }
  }
  return fmt::format("{}. Usage: {}; `relsim {} --help` tells more.", message, usage_of(*command),
                     command->name);
}

}  // namespace relsim::cli
