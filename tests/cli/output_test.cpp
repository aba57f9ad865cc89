#include <set>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

void gather_fields(const nlohmann::json& value, std::set<std::string>& fields) {
  if (!value.is_structured()) return;
  for (const auto& item : value.items()) {
    if (value.is_object()) fields.insert(item.key());
    // The keys under these are the user's own names.
    if (item.key() == "parameters" || item.key() == "set") continue;
    // The page on reports has the fields under this.
    if (item.key() != "illustrations") gather_fields(item.value(), fields);
  }
}

}  // namespace

TEST_CASE("The manual names the fields of a result", "[output]") {
  const Outcome outcome =
      run_program({"run", "scenarios/pumps.yaml", "scenarios/sweeps/curves.yaml", "missing.yaml",
                   "scenarios/sizing/redundancy_by_weight.yaml", "scenarios/data/parts_list.yaml",
                   "scenarios/spares/depot_and_bases.yaml", "--replications", "8", "--json", "-"});
  std::set<std::string> fields;
  gather_fields(nlohmann::json::parse(outcome.out), fields);
  CHECK(fields.size() > 50);
  const std::string manual = read_file(source_folder() / "docs/results.md");
  std::erase_if(fields, [&](const std::string& field) {
    return manual.find("`" + field + "`") != std::string::npos;
  });
  CAPTURE(fields);
  CHECK(fields.empty());
}

TEST_CASE("A result that goes to /dev/stdout keeps what is there", "[output]") {
  const ScratchFolder folder;
  folder.write("log", "earlier\n");
  run_shell("relsim buffer --rate 1 --service 0.5 --loss 1% --quiet --csv /dev/stdout >> log",
            folder.path());
  CHECK_THAT(read_file(folder.path("log")), Catch::StartsWith("earlier\nfile,status,"));
}

TEST_CASE("An error in a sweep starts with its place", "[output]") {
  const ScratchFolder folder;
  const std::string file = folder.write(
      "a.yaml", "model: system\nparameters: {p: 1}\nparts: {a: {survival: p}}\nsweep: {p: [1, 2]}");
  CHECK_THAT(run_program({"check", file}).err,
             Catch::StartsWith(file + ":3:23: `survival`") && Catch::EndsWith("at p = 2)\n"));
}

}  // namespace relsim::test
