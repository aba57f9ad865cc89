#include <catch2/catch.hpp>

#include "cli/command.hpp"
#include "cli/help/guide.hpp"
#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

/// What bash offers for the last of these words, or the kind of file names that it asks for.
std::string completions(const std::string& words) {
  const std::string script = R"(source <(relsim help --completion)
    compopt() { echo "$@"; }
    COMP_WORDS=(relsim )" + words +
                             R"()
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _relsim
    printf %s "${COMPREPLY[*]}")";
  return run_shell(script, "/").out;
}

}  // namespace

TEST_CASE("The help, the man page and the manual name every flag", "[help]") {
  const Outcome man = run_shell("relsim help --man | groff -man -ww -Tascii -P-cbou", "/");
  REQUIRE(man.status == 0);
  CHECK_THAT(man.out, !Contains("warning"));
  const std::string manual = read_file(source_folder() / "docs/commands.md");
  const std::string overview = run_program({"--help"}).out;
  for (const cli::Command& command : cli::all_commands()) {
    INFO(command.name);
    const Outcome help = run_program({command.name, "--help"});
    CHECK(help.status == 0);
    CHECK(run_program({"help", command.name}).out == help.out);
    CHECK_THAT(overview, Contains("\n  " + command.name + " "));
    CHECK_THAT(manual, Contains("`relsim " + command.name));
    const std::string offered = completions(command.name + " -");
    for (const cli::Argument& argument : command.arguments) {
      if (argument.is_operand()) continue;
      CHECK_THAT(help.out, Contains("  " + argument.name + " "));
      CHECK_THAT(man.out, Contains("  " + argument.name));
      CHECK_THAT(offered, Contains(" " + argument.name));
      CHECK_THAT(manual,
                 Contains("`" + argument.name + " ") || Contains("`" + argument.name + "`"));
    }
  }
}

TEST_CASE("The examples in the help work", "[help]") {
  std::vector<cli::Guide> guides{cli::program_guide()};
  for (const cli::Command& command : cli::all_commands()) {
    guides.push_back(cli::guide_to(command.name));
    INFO(command.name << " needs an entry in cli/help/guide.cpp");
    REQUIRE(!guides.back().examples.empty());
  }
  const ScratchFolder folder;
  std::filesystem::copy(source_folder() / "scenarios", folder.path("scenarios"),
                        std::filesystem::copy_options::recursive);
  for (const cli::Guide& guide : guides) {
    CHECK(std::filesystem::is_regular_file(source_folder() / "docs" / guide.page));
    for (const cli::Guide::Example& example : guide.examples) {
      const Outcome outcome = run_shell(example.line, folder.path());
      INFO(example.line << "\n" << outcome.out);
      CHECK(outcome.status == 0);
    }
  }
}

TEST_CASE("Bash completes commands, flags and their values", "[help]") {
  CHECK(completions("ex") == "explain examples");
  CHECK(completions("help fi") == "fit");
  CHECK(completions("run a.yaml --prec") == "--precision");
  CHECK(completions("run --method ''") == "auto plain rare");
  CHECK(completions("run --sampler ''") == "batch boost");
  CHECK(completions("run --method =") == "auto plain rare");
  CHECK(completions("run --method = r") == "rare");
  CHECK(completions("run --seed ''").empty());
  CHECK(completions("run --json ''") == "-o default\n");
  CHECK(completions("run --quiet ''") == "-o default\n");
  CHECK(completions("examples --out ''") == "-o dirnames\n");
  CHECK(completions("examples queues/ca") == "queues/call_centre");
}

TEST_CASE("A wrong command line says what is missing", "[help]") {
  for (const auto& [line, mend] : {std::pair{"relsim run", "`run` needs FILE|FOLDER..."},
                                   {"relsim buffer --rate 1 --service 1", "as with `--loss 1e-9`"},
                                   {"relsim run a --json", "`--json` needs a value"},
                                   {"relsim fit a b", "Usage: relsim fit FILE [FLAG...]"},
                                   {"relsim help rnu", "did you mean `run`?"},
                                   {"relsim help run --man", "give only one"},
                                   {"relsim --json", "`relsim --help` lists the commands"}}) {
    const Outcome outcome = run_shell(line, "/");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.out, Contains(mend));
  }
}

}  // namespace relsim::test
