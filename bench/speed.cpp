#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>

#include "bench/bench.hpp"
#include "bench/contests.hpp"
#include "sim/base/deadline.hpp"
#include "sim/simd/instruction_set.hpp"
#include "tests/support/environment.hpp"

namespace relsim::bench {
namespace {

/// A way to simulate a model, and what it has found over all its rounds.
struct Contender {
  std::string name;
  std::function<LoopResult(std::uint64_t seed)> run;
  double target = 0;  ///< Times the plain loop, if there is one.
  std::uint64_t rounds = 0;
  double events = 0;
  double answers = 0;

  [[nodiscard]] Contender held_to(double ratio) const { return {name, run, ratio}; }

  double events_per_second() {
    const double start = wall_seconds();
    const LoopResult result = run(++rounds);
    const double seconds = wall_seconds() - start;
    events += static_cast<double>(result.events);
    answers += result.answer;
    return static_cast<double>(result.events) / seconds;
  }
};

/// Long enough that starting the process and storing the result are a few percent of the time.
double events_for_relsim(const Contest& contest) { return contest.suits_lanes() ? 4e8 : 8e7; }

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
  std::vector<std::string> arguments = contest.arguments(events_for_relsim(contest), 2, 1000);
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

/// The first contender is the plain loop. Returns the speed of each.
std::vector<double> hold(const Contest& contest, std::vector<Contender> contenders, int rounds) {
  std::vector<std::function<double()>> turns;
  turns.reserve(contenders.size());
  for (Contender& each : contenders)
    turns.emplace_back([&each] { return each.events_per_second(); });
  std::vector<double> speeds = interleaved_medians(turns, rounds);
  check_answers(contest, contenders);
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const std::string what = contest.model + ": " + contenders[i].name;
    report(what, speeds[i] / 1e6, "M events/s");
    if (contenders[i].target > 0) {
      report_at_least(what + " over the plain loop", speeds[i] / speeds[0], "times",
                      contenders[i].target);
    } else if (i > 0) {
      report(what + " over the plain loop", speeds[i] / speeds[0], "times");
    }
  }
  return speeds;
}

const Benchmark speed("speed", "events per second on one thread, whole process", [] {
  for (const Contest& contest : contests()) {
    const Contender relsim = relsim_with(contest, "relsim", events_for_relsim(contest));
    hold(contest, {plain_loop(contest), relsim.held_to(contest.target)}, 5);
  }
});

const Benchmark peers("peers", "other simulators on the same models", [] {
  // Debian's SimPy belongs to Debian's Python, whichever comes first in the path.
  const std::vector<std::string> simpy{"/usr/bin/python3", "-B", "bench/peers/simpy_models.py"};
  for (const Contest& contest : contests()) {
    if (contest.peer_model.empty()) continue;
    hold(contest,
         {plain_loop(contest), peer(contest, "SystemC", {RELSIM_SYSTEMC_MODELS}, 2e6),
          peer(contest, "SimPy", simpy, 1.5e5)},
         3);
  }
});

const Benchmark paths("paths", "each instruction set, and single buffers without lanes", [] {
  for (const Contest& contest : contests()) {
    // One model for each engine.
    if (contest.suits_lanes() && contest.model != "M/M/1/10") continue;
    std::vector<Contender> contenders{plain_loop(contest)};
    for (const simd::InstructionSet set : simd::available()) {
      const std::string name(simd::name_of(set));
      contenders.push_back(
          relsim_with(contest, name, events_for_relsim(contest) / 3, "RELSIM_SIMD", name));
    }
    if (contest.suits_lanes()) {
      contenders.push_back(relsim_with(contest, "general engine", 2e7, "RELSIM_LANES", "off"));
    }
    hold(contest, contenders, 3);
  }
});

void hold_among_features(const std::string& model, const std::string& file, double target) {
  const std::vector<Contest> all = contests();
  const Contest& alone = *std::ranges::find(all, model, &Contest::model);
  Contest crowded = alone;
  crowded.scenario = {fmt::format("bench/scenarios/{}_among_features.yaml", file)};
  const auto on_general_engine = [target](const Contest& contest, const std::string& name) {
    return relsim_with(contest, name, 5e7, "RELSIM_LANES", "off").held_to(target);
  };
  const std::vector<double> speeds = hold(alone,
                                          {plain_loop(alone), on_general_engine(alone, "alone"),
                                           on_general_engine(crowded, "among features")},
                                          3);
  report(model + ": among features over alone", speeds[2] / speeds[1], "times");
}

const Benchmark features("features", "the general engines, and features that a model leaves idle",
                         [] {
                           hold_among_features("100 units, 2 repairers", "repair_shop", 1.5);
                           hold_among_features("M/M/1", "queue", 1.3);
                         });

}  // namespace
}  // namespace relsim::bench
