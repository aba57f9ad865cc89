#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "cli/capture_replay.hpp"
#include "sim/random/stream.hpp"
#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

/// The exact value or else the estimate of each measure, and the notes.
nlohmann::json buffer_answer(std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"buffer", "--threads", "1", "--json", "-"});
  const Outcome outcome = run_program(flags);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  const auto point = nlohmann::json::parse(outcome.out).at("scenarios").at(0).at("points").at(0);
  nlohmann::json answer{{"notes", point.value("notes", nlohmann::json::array()).dump()}};
  for (const auto& measure : point.at("measures")) {
    answer[measure.at("name").get<std::string>()] =
        measure.at(measure.at("exact").is_null() ? "estimate" : "exact").at("value");
  }
  return answer;
}

}  // namespace

TEST_CASE("`buffer` takes a link, and its load in any of three ways", "[sizing][cli][buffer]") {
  const auto [flag, value] = GENERATE(table<std::string, std::string>(
      {{"--rate", "900/s"}, {"--rate", "7.2Mbit/s"}, {"--load", "90%"}}));
  const auto answer =
      buffer_answer({flag, value, "--link", "8Mbit/s", "--size", "1000B", "--loss", "1e-9"});
  CHECK(answer.at("buffer.memory") == 90'000);
  CHECK(answer.at("buffer.wait_quantile(0.99)").get<double>() == Approx(0.0218982).epsilon(1e-5));
}

TEST_CASE("`buffer` needs more for bursts, and counts a mix in bytes", "[sizing][cli][buffer]") {
  const auto memory = [](std::vector<std::string> flags) {
    flags.insert(flags.end(), {"--service", "1ms", "--load", "0.5", "--byte-loss", "1e-4"});
    return buffer_answer(flags).at("buffer.memory").get<double>();
  };
  // M/M/1 with room for 13 loses 1 / (2^14 - 1), and with room for 12 twice that.
  CHECK(memory({"--size", "100"}) == 1300);
  CHECK(memory({"--size", "100", "--burstiness", "4"}) > 5000);
  CHECK(memory({"--size", "10:3,100:1"}) == Approx(650).margin(150));
}

TEST_CASE("`buffer` finds the least memory for a capture", "[sizing][cli][buffer]") {
  // 1000 B take 1 ms. The third packet finds 2500 B, and the fourth all of those.
  const ScratchFolder folder;
  const std::string capture = folder.write(
      "my capture.csv",
      "Time,Length,Lane\n5,1500,x\n5.00025,1000,y\n5.00075,1500,x\n5.001,500,x\n5.02,100,y\n");
  std::vector<std::string> flags{"--capture", capture, "--link", "8Mbit/s", "--ignore", "Lane"};
  const auto lossless = buffer_answer(flags);
  CHECK(lossless.at("buffer.memory") == 4500);
  CHECK(lossless.at("buffer.loss") == 0);
  CHECK(lossless.at("buffer.wait_quantile(0.99)").get<double>() == Approx(0.003));
  flags.insert(flags.end(), {"--loss", "20%"});
  const auto lossy = buffer_answer(flags);
  CHECK(lossy.at("buffer.memory") == 3000);
  CHECK(lossy.at("buffer.loss").get<double>() == Approx(0.2));
  CHECK_THAT(lossy.at("notes").get<std::string>(), Catch::Contains("loses nothing is 4500 B"));
}

TEST_CASE("The least memory for a capture is that of trying every one", "[buffer]") {
  Stream stream;
  std::vector<double> times{0};
  std::vector<double> sizes{5};
  while (times.size() < 300) {
    times.push_back(times.back() + static_cast<double>(stream() % 24));
    sizes.push_back(stream.chance(0.2) ? 37 : static_cast<double>(1 + stream() % 6));
  }
  const auto lost_with = [&](double memory) {
    std::vector<double> leaves(times.size(), -1);
    double free_at = 0;
    int lost = 0;
    for (std::size_t row = 0; row < times.size(); ++row) {
      double held = sizes[row];
      for (std::size_t other = 0; other < row; ++other)
        held += leaves[other] > times[row] ? sizes[other] : 0;
      if (held <= memory) leaves[row] = free_at = std::max(free_at, times[row]) + sizes[row];
      lost += held > memory ? 1 : 0;
    }
    return lost;
  };
  const cli::CaptureReplay replay(times, sizes, 1);
  for (const int allowed : {0, 3, 30, 65}) {
    double least = 1;
    while (lost_with(least) > allowed) ++least;
    CHECK(replay.least_for(allowed / 300.0, false).bytes == least);
    CHECK((allowed == 0) == (replay.lossless() == least));
  }
}

TEST_CASE("`buffer` refuses flags that would have no effect", "[sizing][cli][buffer]") {
  const auto [flags, cause] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"--link", "1Gbit/s", "--load", "0.5"}, "add `--size 1500B`"},
      {{"--service", "1", "--load", "0.5", "--burst", "4"}, "--burst: it has no effect"},
      {{"--service", "1", "--load", "0.5", "--size", "64,1500"}, "its weight"},
      {{"--capture", "none.csv", "--link", "1Gbit/s", "--rate", "1"}, "--rate: it has no effect"},
      {{"--capture", "none.csv", "--link", "1Gbit/s"}, "cannot read `none.csv`"},
  }));
  std::vector<std::string> words{"buffer", "--loss", "1%"};
  words.insert(words.end(), flags.begin(), flags.end());
  const Outcome outcome = run_program(words);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Catch::Contains(cause));
}

}  // namespace relsim::test
