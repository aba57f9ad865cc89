#include <filesystem>
#include <map>

#include <catch2/catch.hpp>

#include "tests/support/manual.hpp"

namespace relsim::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Catch::StartsWith;

/// A folder with an input of every kind, in which shell lines are run.
struct FolderOfInputs {
  FolderOfInputs() {
    const fs::path data = source_folder() / "scenarios/data";
    fs::copy(data / "controller_parts.csv", folder.path("board.csv"));
    fs::copy(data / "pump_lives.csv", folder.path("lives.csv"));
    fs::copy(data / "receiver_faults.csv", folder.path("faults.csv"));
    fs::copy(data / "half_adder.circuit", folder.path("adder.circuit"));
    folder.write("board.yaml", "model: system\nparts_from: board.csv\nmeasure: [mttf]\n");
    folder.write("plain.yaml", "model: system\nparts: {a: {life: {law: exponential, mean: 9}}}\n");
    folder.write("result.csv", "time\n1\n2\n");
    folder.write("law.yaml",
                 "model: system\nparts: {a: {life: {law: empirical, file: result.csv}}}\n");
  }

  Outcome shell(const std::string& line) const { return run_shell(line, folder.path()); }
  [[nodiscard]] std::string text_of(const std::string& name) const {
    return read_file(folder.path(name));
  }

  /// The command must be refused, with nothing made or changed. Returns the messages.
  std::string refusal_of(const std::string& line) const {
    const auto before = contents();
    const Outcome outcome = shell(line);
    INFO(line << "\n" << outcome.out);
    CHECK(outcome.status == 2);
    CHECK(contents() == before);
    return outcome.out;
  }

  [[nodiscard]] std::map<std::string, std::string> contents() const {
    std::map<std::string, std::string> all;
    for (const auto& entry : fs::recursive_directory_iterator(folder.path()))
      all[entry.path()] = entry.is_regular_file() ? read_file(entry.path()) : "";
    return all;
  }

  ScratchFolder folder;
};

TEST_CASE_METHOD(FolderOfInputs, "No command writes over a file that it reads", "[files]") {
  REQUIRE(shell("mkdir kept && relsim solve board.yaml --json kept/result.json").status == 0);
  for (const std::string line :
       {"solve board.yaml --csv board.csv",
        "check board.yaml --junit board.csv",
        "run board.yaml --html board.csv --out night",
        "run board.yaml --trace board.csv",
        "run law.yaml --json result.csv",
        "run law.yaml --out .",
        "solve plain.yaml board.yaml --csv board.csv",
        "solve . --csv board.csv",
        "solve /dev/stdin --csv board.csv < board.csv",
        "explain board.yaml --json board.csv",
        "explain board.yaml --dot-structure board.csv",
        "explain law.yaml --dot-graph result.csv",
        "spares --parts board.csv --mission 1y --target 90% --csv board.csv",
        "fit lives.csv --json lives.csv",
        "fit lives.csv --html lives.csv",
        "diagnose faults.csv --json faults.csv",
        "diagnose adder.circuit --json adder.circuit",
        "report kept --html kept/result.json",
        "repeat kept --json kept/result.json",
        "repeat kept/result.json --csv kept/result.json",
        "repeat kept --csv board.csv"}) {
    CHECK_THAT(refusal_of("relsim " + line),
               Contains("that is an input") && Contains("; name another"));
  }
  CHECK(refusal_of("relsim solve board.yaml --csv board.csv") ==
        "--csv: that is an input: `board.yaml` names `board.csv`; name another file\n");
  CHECK(refusal_of("relsim solve law.yaml --out .") ==
        "--out: it writes `./result.csv`, and that is an input: `law.yaml` names `result.csv`; "
        "name another folder\n");
}

TEST_CASE_METHOD(FolderOfInputs, "An input is known by any path", "[files]") {
  REQUIRE(shell("ln -s board.csv soft && ln board.csv hard && ln -s board.yaml scenario && "
                "mkdir -p a/b out && ln -s a/b deep && ln -s ../board.csv out/checkpoint")
              .status == 0);
  for (const std::string output :
       {"--csv ./board.csv", "--csv \"$PWD\"//board.csv", "--csv soft", "--csv hard",
        "--csv scenario", "--csv deep/../../board.csv", "--csv new/../soft --out new", "--out out",
        "--csv /dev/fd/3 3>>board.csv"}) {
    CHECK_THAT(refusal_of("relsim solve board.yaml " + output), Contains("that is an input"));
  }
  refusal_of("relsim solve board.yaml --csv - >> board.csv");
  CHECK_THAT(refusal_of("relsim solve law.yaml --out new/.."), Contains("that is an input"));
}

TEST_CASE_METHOD(FolderOfInputs, "A file is safe even if the run never gets to read it",
                 "[files]") {
  fs::copy(folder.path("board.csv"), folder.path("my board, v2.csv"));
  const auto [text, file] = GENERATE(table<std::string, std::string>({
      {"model: sistem\nparts_from: board.csv\n", "board.csv"},
      {"model: system\npart_from: board.csv # misspelt\n", "board.csv"},
      {"model: system\nparts_from: [missing.csv, {file: board.csv}]\n", "board.csv"},
      {"model: system\nparts_from: [board.csv\nmeasure: {", "board.csv"},
      {"model: system\nparts_from: my board, v2.csv\n  measure: [", "my board, v2.csv"},
      {"model: system\nparts_from: ['my board, v2.csv'", "my board, v2.csv"},
      {std::string("parts_from: board.csv\n") + '\0', "board.csv"},
      {"model: system\nparameters: {n: 1}\nsweep: {n: [-1, 1]}\n"
       "parts: {a: {count: n, survival: 0.9}, b: {life: {law: empirical, file: result.csv}}}\n",
       "result.csv"},
  }));
  folder.write("bad.yaml", text);
  CHECK_THAT(refusal_of("relsim solve plain.yaml bad.yaml --csv '" + file + "'"),
             Contains("that is an input: `bad.yaml` names `" + file + "`"));
}

TEST_CASE_METHOD(FolderOfInputs, "What only looks like an input is still written", "[files]") {
  folder.write("old.csv", "old");
  folder.write("a", "old");
  folder.write("bad.yaml", "# Run it with --csv old.csv\nmodel: sistem\n");
  CHECK(shell("relsim solve plain.yaml bad.yaml --csv old.csv").status == 2);
  CHECK_THAT(text_of("old.csv"), StartsWith("file,status"));
  CHECK(shell("relsim solve plain.yaml --csv a").status == 0);
  CHECK_THAT(text_of("a"), StartsWith("file,status"));
  CHECK(shell("relsim solve board.yaml --out . --json result.json").status == 0);
  CHECK(shell("relsim solve board.yaml --json /dev/null --csv /dev/null").status == 0);
}

TEST_CASE_METHOD(FolderOfInputs, "Two outputs never share a file", "[files]") {
  fs::create_symlink("new.txt", folder.path("link"));
  for (const std::string line :
       {"solve plain.yaml --json new.txt --csv ./new.txt",
        "solve plain.yaml --json new.txt --csv link", "solve plain.yaml --json - --csv -",
        "run plain.yaml --json - --trace -", "solve plain.yaml --out n --csv n/result.json",
        "solve plain.yaml --out n --json n/checkpoint", "fit lives.csv --json - --html -",
        "explain plain.yaml --json link --dot-graph new.txt"}) {
    CHECK_THAT(refusal_of("relsim " + line), Contains("writes there too; name another file"));
  }
}

TEST_CASE_METHOD(FolderOfInputs, "Writing keeps a file's mode, and follows a link", "[files]") {
  REQUIRE(shell("touch private shared && chmod 600 private && chmod 666 shared && mkdir far && "
                "ln -s private link && ln -s far/new dangling && umask 022 && "
                "relsim solve plain.yaml --json link --csv shared --html dangling")
              .status == 0);
  CHECK(shell("stat -c '%a %F' private shared far/new link dangling").out ==
        "600 regular file\n666 regular file\n644 regular file\n777 symbolic link\n"
        "777 symbolic link\n");
  CHECK_THAT(text_of("private"), StartsWith("{"));
  CHECK_THAT(text_of("far/new"), StartsWith("<!DOCTYPE"));

  // A damaged checkpoint is written anew, and not appended to.
  REQUIRE(shell("mkdir out && echo torn > far/store && chmod 640 far/store && "
                "ln -s ../far/store out/checkpoint && relsim solve plain.yaml --out out")
              .status == 0);
  CHECK(shell("stat -c '%a %F' far/store out/checkpoint").out ==
        "640 regular file\n777 symbolic link\n");
  CHECK_THAT(text_of("far/store"), StartsWith("relsim checkpoint"));

  const Outcome loop = shell("ln -s loop loop && relsim solve plain.yaml --csv loop");
  CHECK(loop.status == 4);
  CHECK(fs::is_symlink(folder.path("loop")));
}

TEST_CASE_METHOD(FolderOfInputs, "A descriptor is appended to", "[files]") {
  fs::create_symlink("/dev/fd/3", folder.path("link"));
  for (const std::string output : {"/dev/fd/3 3>>log", "/dev/fd/3 3<>log", "/proc/self/fd/7 7>>log",
                                   "link 3>>log", "/dev/stderr 2>>log", "/dev/./stdout >>log"}) {
    CAPTURE(output);
    folder.write("log", "earlier\n");
    CHECK(shell("relsim solve plain.yaml --quiet --csv " + output).status == 0);
    CHECK_THAT(text_of("log"), StartsWith("earlier\nfile,status,"));
  }
  // The folder's lock takes the first free descriptor, which must not pass for the caller's.
  for (const std::string output : {"/dev/fd/3 --out night 3>&-", "/dev/fd/3 3<log"}) {
    const Outcome outcome = shell("relsim solve plain.yaml --csv " + output);
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.out, StartsWith("relsim: cannot write `/dev/fd/3`"));
  }
}

}  // namespace
}  // namespace relsim::test
