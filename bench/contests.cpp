#include "bench/contests.hpp"

#include <array>

#include <fmt/format.h>

namespace relsim::bench {
namespace {

Contest queue(const std::string& name, const std::string& file, QueueModel model, double target) {
  constexpr std::array services{"exponential", "constant", "clock"};
  Contest contest{
      name,
      {fmt::format("bench/scenarios/{}.yaml", file)},
      {"queue", std::to_string(model.servers), std::to_string(model.places),
       services.at(static_cast<std::size_t>(model.service))},
      [model](double horizon, std::uint64_t seed) { return plain_queue(model, horizon, seed); },
      2 * 0.9 * model.servers,
      target};
  if (model.servers > 1) {
    contest.scenario.insert(contest.scenario.end(),
                            {"--set", fmt::format("servers={}", model.servers)});
  }
  return contest;
}

}  // namespace

std::vector<std::string> Contest::arguments(double events, int threads, std::uint64_t seed) const {
  constexpr int replications = 32;
  constexpr double warmup_events = 10'000;
  std::vector<std::string> words{"run", "--no-exact"};
  words.insert(words.end(), scenario.begin(), scenario.end());
  const auto add = [&words](const char* flag, auto value) {
    words.insert(words.end(), {flag, fmt::format("{}", value)});
  };
  add("--threads", threads);
  add("--seed", seed);
  add("--replications", replications);
  add("--warmup", warmup_events / event_rate);
  add("--horizon", events / replications / event_rate);
  return words;
}

std::vector<Contest> contests() {
  constexpr double in_lanes = Contest::lanes_target;
  return {{"100 units, 2 repairers",
           {"bench/scenarios/repair_shop.yaml"},
           {"shop"},
           plain_repair_shop,
           0.21,
           2.5},
          queue("M/M/4", "queue", {.servers = 4}, 2.2),
          queue("M/M/1", "queue", {}, in_lanes),
          queue("M/M/1/10", "buffer_exponential", {.places = 10}, in_lanes),
          queue("M/D/1/10", "buffer_constant", {1, 10, Service::constant}, in_lanes),
          queue("clocked buffer of 10", "buffer_clocked", {1, 10, Service::clock}, in_lanes),
          {"8 on-off sources, buffer in bytes",
           {"bench/scenarios/bursty_port.yaml"},
           {},
           plain_bursty_port,
           0.56,
           2}};
}

}  // namespace relsim::bench
