// Runs the `$ relsim ...` lines in the ```console blocks of the README and the manual. The lines
// shown under a command must come in its output, in that order; `...` stands for any text. A
// command must succeed, unless `$ echo $?` follows with its status.
#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

namespace fs = std::filesystem;

struct Example {
  std::string command;
  std::vector<std::string> shown;
  int status = 0;
};

/// With single spaces between the words, so that the width of a column does not matter.
std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream rows(text);
  for (std::string row; std::getline(rows, row);) {
    std::istringstream words(row);
    std::string& line = lines.emplace_back();
    for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  }
  return lines;
}

std::vector<Example> examples_in(const std::string& page) {
  std::vector<Example> examples;
  bool in_block = false;
  for (const std::string& line : lines_of(page)) {
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (!in_block || line.empty()) {
      continue;
    } else if (line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (Example& last = examples.at(examples.size() - 1); last.command.ends_with('\\')) {
      last.command.back() = ' ';
      last.command += line;
    } else if (last.command == "echo $?") {
      examples.pop_back();
      examples.at(examples.size() - 1).status = std::stoi(line);
    } else {
      last.shown.push_back(line);
    }
  }
  return examples;
}

bool matches(std::string_view shown, std::string_view line) {
  const std::size_t dots = shown.find("...");
  if (dots == std::string_view::npos) return shown == line;
  if (!line.starts_with(shown.substr(0, dots))) return false;
  for (std::size_t rest = dots; rest <= line.size(); ++rest) {
    if (matches(shown.substr(dots + 3), line.substr(rest))) return true;
  }
  return false;
}

/// The first line shown that the output lacks; empty if there is none.
std::string first_missing(const std::vector<std::string>& shown, const std::string& output) {
  const std::vector<std::string> lines = lines_of(output);
  auto next = lines.begin();
  for (const std::string& wanted : shown) {
    if (wanted == "...") continue;
    next = std::find_if(next, lines.end(),
                        [&](const std::string& line) { return matches(wanted, line); });
    if (next == lines.end()) return wanted;
    ++next;
  }
  return "";
}

}  // namespace

TEST_CASE("An example is caught when the output differs", "[docs]") {
  const auto examples =
      examples_in("```console\n$ relsim a \\\n  b\n  x   1\ny ... s\n$ echo $?\n3\n```\n");
  REQUIRE(examples.size() == 1);
  CHECK(examples[0].command == "relsim a  b");
  CHECK(examples[0].status == 3);
  CHECK(first_missing(examples[0].shown, "title\nx 1\ny took 2 s\n").empty());
  CHECK(first_missing(examples[0].shown, "x 12\ny took 2 s\n") == "x 1");
  CHECK(first_missing(examples[0].shown, "y took 2 s\nx 1\n") == "y ... s");
}

TEST_CASE("The commands in the manual print what it shows", "[docs]") {
  int commands = 0;
  for (const fs::path& page : manual_pages()) {
    // A command may read what an earlier one on the page wrote.
    const ScratchFolder folder;
    fs::copy(source_folder() / "scenarios", folder.path("scenarios"), fs::copy_options::recursive);
    for (const Example& example : examples_in(read_file(page))) {
      if (!example.command.starts_with("relsim ")) continue;
      const Outcome outcome = run_shell(example.command, folder.path());
      INFO(page.filename() << ": " << example.command << "\n" << outcome.out);
      CHECK(outcome.status == example.status);
      const std::string missing = first_missing(example.shown, outcome.out);
      CHECK_THAT(missing, Catch::Equals(""));
      ++commands;
    }
  }
  CHECK(commands > 0);
}

}  // namespace relsim::test
