#include "cli/report/result_junit.hpp"

#include <algorithm>

#include <boost/locale/utf.hpp>
#include <fmt/format.h>

#include "cli/report/checks.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

/// Escapes text for an attribute. A file name may hold bytes that XML does not allow in any form.
std::string xml_text(const std::string& given) {
  const std::string text = printable(given);
  std::string safe;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const char32_t letter = boost::locale::utf::utf_traits<char>::decode(next, text.end());
    if (letter > 0x10FFFF || letter == 0xFFFE || letter == 0xFFFF) {
      safe += "\uFFFD";
      if (letter > 0x10FFFF) next = start + 1;
    } else if (letter == '<' || letter == '>' || letter == '&' || letter == '"') {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe.append(start, next);
    }
  }
  return safe;
}

/// The element inside the test case, or nothing if it passed.
std::string_view junit_element(const Check& check) {
  return check.outcome ? traits_of(*check.outcome).junit : "";
}

std::string junit_case(const Check& check, const std::string& suite, double seconds) {
  const std::string start = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                                        suite, xml_text(check.subject), seconds);
  const std::string_view element = junit_element(check);
  if (element.empty()) return start + "/>\n";
  const std::string type = element == "skipped" ? "" : fmt::format(R"( type="{}")", check.status());
  return fmt::format("{}>\n      <{}{} message=\"{}\"/>\n    </testcase>\n", start, element, type,
                     xml_text(check.detail));
}

/// Only a `testsuite` has the attribute `skipped`; the schema gives none to `testsuites`.
std::string junit_counts(const std::vector<Check>& checks, double seconds, bool is_one_suite) {
  const auto count = [&](std::string_view element) {
    return std::ranges::count(checks, element, junit_element);
  };
  const std::string skipped = is_one_suite ? fmt::format(R"( skipped="{}")", count("skipped")) : "";
  return fmt::format(R"(tests="{}" failures="{}" errors="{}"{} time="{:.3f}")", checks.size(),
                     count("failure"), count("error"), skipped, seconds);
}

}  // namespace

std::string result_junit(std::span<const ScenarioResult> results) {
  std::string suites;
  std::vector<Check> all;
  double seconds = 0;
  for (const ScenarioResult& result : results) {
    const std::vector<Check> checks = checks_of(result);
    const std::string name = xml_text(result.file);
    suites += fmt::format("  <testsuite name=\"{}\" {}>\n", name,
                          junit_counts(checks, result.seconds, true));
    // The first case is the run itself.
    for (const Check& check : checks)
      suites += junit_case(check, name, &check == checks.data() ? result.seconds : 0);
    suites += "  </testsuite>\n";
    all.insert(all.end(), checks.begin(), checks.end());
    seconds += result.seconds;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"relsim\" "
      "{}>\n{}</testsuites>\n",
      junit_counts(all, seconds, false), suites);
}

}  // namespace relsim::cli
