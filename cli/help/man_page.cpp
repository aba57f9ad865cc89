#include "cli/help/man_page.hpp"

#include <fmt/format.h>

#include "cli/help/guide.hpp"
#include "cli/help/help_text.hpp"
#include "cli/version.hpp"

namespace relsim::cli {
namespace {

/// One line of text that roff takes as it stands, with `code` in bold.
std::string roff(const std::string& text) {
  std::string line = "\\&";
  bool in_code = false;
  for (const char letter : text) {
    if (letter == '`') {
      in_code = !in_code;
      line += in_code ? "\\fB" : "\\fR";
    } else if (letter == '-') {
      line += "\\-";
    } else if (letter == '\\') {
      line += "\\e";
    } else {
      line += letter;
    }
  }
  return line + "\n";
}

std::string roff_term(const std::string& term, const std::string& meaning) {
  return ".TP\n" + roff("`" + term + "`") + roff(meaning);
}

std::string roff_examples(const Guide& guide) {
  std::string text;
  for (const Guide::Example& example : guide.examples) {
    text += fmt::format(".PP\n{}.RS 4\n{}.RE\n", roff(example.purpose + ":"),
                        roff("`" + example.line + "`"));
  }
  return text;
}

std::string roff_command(const Command& command) {
  const Guide guide = guide_to(command.name);
  std::string text = ".SS\n" + roff(usage_of(command)) + roff(command.summary + ".") + ".PP\n" +
                     roff(guide.description);
  for (const Argument& argument : command.arguments) {
    text += roff_term(label_of(argument), argument.help);
  }
  return text + roff_examples(guide);
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string page = fmt::format(R"(.TH RELSIM 1 "" "relsim {}" "User Commands"
.nh
.ad l
.SH NAME
relsim \- simulate and solve reliability and queueing models
.SH SYNOPSIS
.nf
)",
                                 version());
  for (const Command& command : commands) page += roff(usage_of(command));
  page += roff("relsim --version") + ".fi\n.SH DESCRIPTION\n" + roff(program_guide().description) +
          roff_examples(program_guide()) + ".SH COMMANDS\n" +
          roff(
              "Defaults are in brackets. `relsim examples --out scenarios` writes the files that "
              "the examples read.");
  for (const Command& command : commands) page += roff_command(command);
  page += ".SH EXIT STATUS\n" +
          roff(
              "The highest that applies, except that 1 and 2 go before 3. After an interrupt it "
              "is 128 plus the number of the signal.");
  int status = 0;
  for (const std::string& meaning : exit_status_meanings()) {
    page += roff_term(std::to_string(status++), meaning);
  }
  return page + ".SH ENVIRONMENT\n" + roff_term("NO_COLOR", "Unless empty, turns colour off") +
         roff_term("RELSIM_MPI", "With `off`, a process under `mpirun` ignores the others") +
         ".SH FILES\n" +
         roff("Below the prefix of the installation, which is /usr for a package:") +
         roff_term("share/doc/relsim", "The manual, with every key of a scenario and a result") +
         roff_term("share/relsim/scenario.schema.json", "What `relsim schema` prints");
}

}  // namespace relsim::cli
