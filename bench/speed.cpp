#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>

#include "bench/bench.hpp"
#include "bench/contests.hpp"
#include "sim/run/deadline.hpp"
#include "sim/simd/instruction_set.hpp"
#include "tests/support/environment.hpp"

namespace relsim::bench {
namespace {

/// A way to simulate a model, and what it has found over all its rounds.
struct Contender {
  std::string name;
  std::function<LoopResult(std::uint64_t seed)> run;
  std::uint64_t rounds = 0;
  double events = 0;
  double answers = 0;

  double events_per_second() {
    const double start = wall_seconds();
    const LoopResult result = run(++rounds);
    const double seconds = wall_seconds() - start;
    events += static_cast<double>(result.events);
    answers += result.answer;
    return static_cast<double>(result.events) / seconds;
  }
};

/// Long enough that starting the process is a percent or so of the time.
double events_for_relsim(const Contest& contest) { return contest.suits_lanes() ? 2e8 : 4e7; }

Contender plain_loop(const Contest& contest) {
  return {"plain loop",
          [&contest](std::uint64_t seed) { return contest.loop(1e7 / contest.event_rate, seed); }};
}

Contender relsim_with(const Contest& contest, const std::string& name, double events,
                      const char* variable = "RELSIM_LANES", const std::string& value = "on") {
  return {name, [=, &contest](std::uint64_t seed) {
            const test::EnvironmentVariable setting(variable, value.c_str());
            const Run run = run_relsim(contest.arguments(events, 1, seed));
            return LoopResult{static_cast<std::uint64_t>(run.events()),
                              run.first_measure("estimate/value")};
          }};
}

Contender peer(const Contest& contest, const std::string& name,
               const std::vector<std::string>& command, double events) {
  return {name, [=, &contest](std::uint64_t seed) {
            std::vector<std::string> words = command;
            words.insert(words.end(),
                         {fmt::format("{}", events / contest.event_rate), std::to_string(seed)});
            words.insert(words.end(), contest.peer_model.begin(), contest.peer_model.end());
            const test::Outcome outcome = test::Process(words).wait();
            LoopResult result;
            if (!(std::istringstream(outcome.out) >> result.events >> result.answer)) {
              throw std::runtime_error(fmt::format("{} gave no answer: {}", name, outcome.err));
            }
            return result;
          }};
}

/// Each must be within five standard errors of the exact value, or else of a long run's estimate.
void check_answers(const Contest& contest, const std::vector<Contender>& contenders) {
  std::vector<std::string> arguments = contest.arguments(2 * events_for_relsim(contest), 2, 1000);
  std::erase(arguments, "--no-exact");
  const Run reference = run_relsim(arguments);
  const bool is_exact = reference.text("/points/0/measures/0/verdict") == "agrees";
  const double truth = reference.first_measure(is_exact ? "exact/value" : "estimate/value");
  const double error = reference.first_measure("estimate/std_error") / truth;
  for (const Contender& contender : contenders) {
    const double scale = std::sqrt(reference.events() / contender.events + (is_exact ? 0 : 1));
    check_answer(contender.name + " on " + contest.model,
                 contender.answers / static_cast<double>(contender.rounds), truth,
                 5 * error * scale);
  }
}

/// The first contender is the plain loop; the second is held to the target if `judged`.
void hold(const Contest& contest, std::vector<Contender> contenders, bool judged) {
  std::vector<std::function<double()>> rounds;
  rounds.reserve(contenders.size());
  for (Contender& each : contenders)
    rounds.emplace_back([&each] { return each.events_per_second(); });
  const std::vector<double> speeds = interleaved_medians(rounds);
  check_answers(contest, contenders);
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const std::string what = contest.model + ": " + contenders[i].name;
    report(what, speeds[i] / 1e6, "M events/s");
    if (i == 1 && judged) {
      report_at_least(what + " over the plain loop", speeds[i] / speeds[0], "times",
                      contest.target);
    } else if (i > 0) {
      report(what + " over the plain loop", speeds[i] / speeds[0], "times");
    }
  }
}

const Benchmark speed("speed", "events per second on one thread, whole process", [] {
  for (const Contest& contest : contests()) {
    hold(contest, {plain_loop(contest), relsim_with(contest, "relsim", events_for_relsim(contest))},
         true);
  }
});

const Benchmark peers("peers", "other simulators on the same models", [] {
  // Debian's SimPy belongs to Debian's Python, whichever comes first in the path.
  const std::vector<std::string> simpy{"/usr/bin/python3", "-B", "bench/peers/simpy_models.py"};
  for (const Contest& contest : contests()) {
    hold(contest,
         {plain_loop(contest), peer(contest, "SystemC", {RELSIM_SYSTEMC_MODELS}, 4e6),
          peer(contest, "SimPy", simpy, 3e5)},
         false);
  }
});

const Benchmark paths("paths", "each instruction set, and single buffers without lanes", [] {
  for (const Contest& contest : contests()) {
    std::vector<Contender> contenders{plain_loop(contest)};
    for (const simd::InstructionSet set : simd::available()) {
      const std::string name(simd::name_of(set));
      contenders.push_back(
          relsim_with(contest, name, events_for_relsim(contest) / 2, "RELSIM_SIMD", name));
    }
    if (contest.suits_lanes()) {
      contenders.push_back(relsim_with(contest, "general engine", 2e7, "RELSIM_LANES", "off"));
    }
    hold(contest, contenders, false);
  }
});

}  // namespace
}  // namespace relsim::bench
