#include "cli/report/diagnosis_report.hpp"

#include <fmt/format.h>

#include "cli/report/columns_report.hpp"
#include "cli/report/json.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/result_json.hpp"
#include "cli/report/table.hpp"
#include "cli/version.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

using diagnosis::NameList;
using diagnosis::Tests;

std::string section(const std::string& title, const std::vector<NameList>& rows,
                    std::size_t max_rows, bool colour) {
  std::string text = "\n" + styled(title, Tone::strong, colour) + "\n";
  for (std::size_t row = 0; row < std::min(rows.size(), max_rows); ++row) {
    text += "  " +
            (rows[row].empty() ? "none" : printable(fmt::to_string(fmt::join(rows[row], ", ")))) +
            "\n";
  }
  return rows.empty() ? text + "  none\n" : text;
}

std::string tests_text(const std::string& kind, const Tests& tests, std::size_t max_printed,
                       bool colour) {
  if (!tests.unfinished.empty()) {
    return section(fmt::format("One minimal {} test, maybe not the smallest", kind), tests.listed,
                   1, colour) +
           fmt::format("  The others were not found: {}.\n", tests.unfinished);
  }
  const std::size_t printed = std::min(max_printed, tests.listed.size());
  const std::string part = std::to_string(printed) == tests.count
                               ? ""
                               : fmt::format(", of which the {} smallest", printed);
  return section(fmt::format("Minimal {} tests: {}{}", kind, tests.count, part), tests.listed,
                 printed, colour);
}

void add_tests(const std::string& kind, const Tests& tests, Json& json) {
  json[kind] = tests.listed;
  json[kind + "_count"] =
      tests.unfinished.empty() ? Json::parse(tests.count, nullptr, false) : Json();
  if (json[kind + "_count"].is_discarded()) json[kind + "_count"] = tests.count;
  if (!tests.unfinished.empty()) json[kind + "_unfinished"] = tests.unfinished;
}

std::string dictionary_text(const diagnosis::Dictionary& dictionary, bool colour) {
  if (dictionary.checks.empty()) return "";
  std::vector<std::string> headings = dictionary.checks;
  headings.emplace_back("state");
  Table table(std::move(headings));
  for (const auto& [readings, may_be_sound, faults] : dictionary.entries) {
    std::vector<Cell> row(readings.begin(), readings.end());
    row.emplace_back(fmt::format("{}{}{}", may_be_sound ? "sound" : "",
                                 may_be_sound && !faults.empty() ? ", " : "",
                                 fmt::join(faults, ", ")));
    table.add_row(std::move(row));
  }
  return "\n" + styled("Fault dictionary of the first locating test", Tone::strong, colour) + "\n" +
         table.text(colour);
}

std::string signatures_text(const diagnosis::SignatureAnalysis& analysis, bool colour) {
  return section("Detectable faults that the signature misses", {analysis.missed}, 1, colour) +
         fmt::format(
             "  The {} bits of a sound unit leave {} when divided by {}. Of all errors, {} "
             "would be missed.\n",
             analysis.bits, analysis.sound, analysis.polynomial,
             significant(analysis.share_missed, 6));
}

Json dictionary_json(const diagnosis::Dictionary& dictionary) {
  Json entries = Json::array();
  for (const auto& [readings, may_be_sound, faults] : dictionary.entries)
    entries.push_back({{"outcomes", readings}, {"sound", may_be_sound}, {"faults", faults}});
  return {{"checks", dictionary.checks}, {"entries", entries}};
}

}  // namespace

std::string diagnosis_text(const DiagnosisReport& report, bool colour) {
  const diagnosis::Diagnosis& found = report.diagnosis;
  std::string text =
      fmt::format("{}: checks {}, faults {}\n", styled(report.file, Tone::strong, colour),
                  report.table.checks.size(), report.table.faults.size());
  if (report.at_once > 1) {
    text +=
        fmt::format("Each set of up to {} faults counts as one{}.\n", report.at_once,
                    report.assumes_no_masking ? ", and it is assumed that none masks another" : "");
  }
  if (report.is_known_faulty)
    text += "The unit is known to be faulty, so only faults are told apart.\n";
  text += columns_text(report.table.columns, colour);
  return text + section("Faults that no check detects", {found.undetectable}, 1, colour) +
         section("Faults that no check tells apart", found.indistinguishable,
                 found.indistinguishable.size(), colour) +
         (report.is_known_faulty
              ? ""
              : tests_text("detecting", found.detecting, report.max_printed, colour)) +
         tests_text("locating", found.locating, report.max_printed, colour) +
         dictionary_text(found.dictionary, colour) +
         (report.signatures ? signatures_text(*report.signatures, colour) : "");
}

std::string diagnosis_json(const DiagnosisReport& report) {
  Json json{{"format", result_format}, {"version", version()}, {"file", report.file}};
  json["faults"] = report.table.faults;
  json["unused_columns"] = unused_columns(report.table.columns);
  json["columns"] = columns_json(report.table.columns);
  json["undetectable"] = report.diagnosis.undetectable;
  json["indistinguishable"] = report.diagnosis.indistinguishable;
  json["at_once"] = report.at_once;
  json["assumes_no_masking"] = report.assumes_no_masking;
  json["known_faulty"] = report.is_known_faulty;
  if (!report.is_known_faulty) add_tests("detecting", report.diagnosis.detecting, json);
  add_tests("locating", report.diagnosis.locating, json);
  json["dictionary"] = dictionary_json(report.diagnosis.dictionary);
  if (const auto& analysis = report.signatures) {
    json["signature"] = {
        {"polynomial", analysis->polynomial}, {"bits", analysis->bits},
        {"sound", analysis->sound},           {"of_faults", analysis->of_faults},
        {"missed", analysis->missed},         {"share_missed", analysis->share_missed}};
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
