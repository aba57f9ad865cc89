#include <catch2/catch.hpp>

#include "sim/base/encoding.hpp"
#include "sim/input/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;
using Catch::StartsWith;

const std::string clean_scenario =
    "title: Два насоса\n"
    "model: system\n"
    "parts:\n"
    "  насос:\n"
    "    count: 10\n"
    "    life: {law: exponential, mean: 12000 h}\n"
    "measure:\n"
    "  - насос.mttf\n";

/// The clean scenario, with each `from` replaced.
std::string retyped(const std::string& from, const std::string& to) {
  std::string text = clean_scenario;
  REQUIRE_THAT(text, Contains(from));
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

double mttf_in(const std::string& bytes) {
  return test::exact(test::solve_text(decode_text(bytes, "test.yaml")), "насос.mttf");
}

TEST_CASE("a scenario means the same in every encoding", "[input]") {
  const char* encoding = GENERATE("UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "CP1251");
  const char* line_end = GENERATE("\n", "\r\n", "\r");
  CAPTURE(encoding);
  CHECK(mttf_in(convert_text(retyped("\n", line_end), "UTF-8", encoding).text) == Approx(1200));
}

TEST_CASE("habits of typing leave the result as it is", "[input]") {
  const auto [from, to] = GENERATE(table<std::string, std::string>({
      {"title", "\uFEFFtitle"},
      {"title", "%YAML 1.2\n---\ntitle"},
      {"mttf\n", "mttf\n---\n"},
      {"mttf\n", "mttf\n\x1A"},
      {clean_scenario, "```yaml\n" + clean_scenario + "```\n"},
      {" ", "\u00A0"},
      {"\n", "\u00A0\n"},
      {"\n", "\t\n\t\n\t# it's a [note\n"},
      {": ", ":\t"},
      {"count", "\u200Bcount"},
      {"  - ", "  \u2013 "},
      {"10", "010"},
      {"10", "'10'"},
      {"10", "1.0E+1"},
      {"12000", "12\u00A0000"},
      {"12000", "12\u202F000.0"},
      {"12000", "1.2e5 × 1e\u22121"},
      {"12000 h", "\"500d\""},
      {", mean", ",\n\t\tmean"},
      {"count: 10", "<<: &many {count: 10}"},
      {"Два насоса", "it's [0, t) and 5\" {"},
      {"Два насоса", "'it''s [' # \""},
      {"Два насоса", "\"a \\\" [\n  b\""},
      {"Два насоса", ">\n  'tis\n  [\n"},
      {"Два насоса", "&name !!str \"[\""},
      {clean_scenario,
       "{\n\t\"model\":\"system\",\"title\":\"[\",\"measure\":[\"насос.mttf\"],\n"
       "\t\"parts\":{\"насос\":{\"life\":{\"law\":\"constant\",\"value\":1200}}}\n}"},
  }));
  CAPTURE(from, to);
  CHECK(mttf_in(retyped(from, to)) == Approx(1200));
}

TEST_CASE("other habits get a message that names the cause", "[input]") {
  const auto [from, to, place,
              cause] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"    count", "\t\tcount", "5:1", "tab"},
      {"    count", "  \tcount", "5:3", "tab"},
      {"10", "10,0", "5:12", "decimals with a point"},
      {"12000", "12,000", "6:39", "thousands with no comma"},
      {"12000", "12 000", "6:36", "no spaces"},
      {"exponential, mean: 12000 h", "uniform, min: 0,5, max: 1,5", "6:33", "with a point"},
      {"exponential, mean: 12000 h", "empirical, values: [0,5, 7]", "6:37", "one number or two"},
      {"exponential, mean: 12000 h", "empirical, values: [1,000]", "6:37", "one number or two"},
      {"model", "Model", "2:1", "did you mean `model`?"},
      {"law", "LAW", "6:12", "did you mean `law`?"},
      {"exponential", "Exponential", "6:17", "did you mean `exponential`?"},
      {"10", "“10”", "5:12", "straight quotes"},
      {"measure", "---\nmeasure", "8:1", "second document"},
      {"Два", "\"Два", "1:8", "never closed"},
      {" h}", " h", "6:11", "never closed"},
      {"Два", "Два:", "1:11", "quotes around text that holds a colon"},
      {"measure", "\x04measure", "7:1", "control character"},
  }));
  CAPTURE(from, to);
  CHECK_THAT(test::refusal(retyped(from, to)),
             StartsWith("test.yaml:" + place + ": ") && Contains(cause));
}

TEST_CASE("whole numbers may be listed with no spaces", "[input]") {
  const std::string list = GENERATE("[1,5]", "[1,3,5]", "[1,2,3, 3,4,5]", "[0.5,5.5, 3]");
  CHECK(mttf_in(retyped("10\n    life: {law: exponential, mean: 12000 h}",
                        "1\n    life: {law: empirical, values: " + list + "}")) == Approx(3));
}

TEST_CASE("neither the locale nor spaces in a path change the result", "[input]") {
  const test::ScratchFolder folder;
  folder.write("время ремонта.csv", "0.5\n2.0\n");
  const std::string file = folder.write("my pumps (2).yaml",
                                        "model: system\nparts: {a: {life: {law: empirical, file: "
                                        "время ремонта.csv}}}\nmeasure: mttf");
  const std::string locale = GENERATE("C", "de_DE.UTF-8", "no such locale");
  std::vector<std::string> words = test::relsim_command({"solve", file});
  words.insert(words.begin(), {"env", "LC_ALL=" + locale});
  CHECK_THAT(test::Process(words).wait().out, Contains("1.25"));
}

}  // namespace
}  // namespace relsim
