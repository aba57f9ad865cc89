// Every relative link in the README and the manual leads to a file, and to a heading if it names
// one.
#include <cctype>
#include <filesystem>
#include <set>
#include <sstream>

#include <catch2/catch.hpp>

#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

std::vector<std::string> prose_lines(const std::filesystem::path& page) {
  std::vector<std::string> lines;
  std::istringstream text(read_file(page));
  bool in_code = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) in_code = !in_code;
    if (!in_code) lines.push_back(line);
  }
  return lines;
}

/// As GitHub makes them from the headings.
std::set<std::string> anchors_of(const std::filesystem::path& page) {
  std::set<std::string> anchors;
  for (const std::string& line : prose_lines(page)) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const char each : line.substr(line.find(' ') + 1)) {
      const auto letter = static_cast<unsigned char>(each == ' ' ? '-' : each);
      if (std::isalnum(letter) != 0 || letter == '-' || letter == '_')
        anchor += static_cast<char>(std::tolower(letter));
    }
    anchors.insert(anchor);
  }
  return anchors;
}

std::vector<std::string> dead_links(const std::filesystem::path& page) {
  std::vector<std::string> dead;
  for (const std::string& line : prose_lines(page)) {
    for (auto at = line.find("]("); at != std::string::npos; at = line.find("](", at + 1)) {
      const std::string link = line.substr(at + 2, line.find_first_of(") ", at) - at - 2);
      if (link.find(':') != std::string::npos) continue;
      const std::size_t hash = link.find('#');
      const auto target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
      if (!std::filesystem::exists(target) ||
          (hash != std::string::npos && !anchors_of(target).contains(link.substr(hash + 1)))) {
        dead.push_back(link);
      }
    }
  }
  return dead;
}

}  // namespace

TEST_CASE("A dead link is caught", "[links]") {
  const ScratchFolder folder;
  folder.write("b.md", "# The `B`, here\n");
  const std::string page = folder.write(
      "a.md", "# A\n[1](b.md#the-b-here) [2](c.md) [3](#a) ![4](b.md#a)\n```\n[5](d.md)\n```\n");
  CHECK(dead_links(page) == std::vector<std::string>{"c.md", "b.md#a"});
}

TEST_CASE("The links of the manual lead somewhere", "[links]") {
  for (const std::filesystem::path& page : manual_pages()) {
    INFO(page);
    const std::vector<std::string> dead = dead_links(page);
    CAPTURE(dead);
    CHECK(dead.empty());
  }
}

}  // namespace relsim::test
