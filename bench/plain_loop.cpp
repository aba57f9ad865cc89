#include "bench/plain_loop.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <queue>
#include <random>
#include <utility>
#include <vector>

namespace relsim::bench {
namespace {

struct Event {
  double time;
  bool is_completion;
  bool operator>(const Event& other) const { return time > other.time; }
};

using Agenda = std::priority_queue<Event, std::vector<Event>, std::greater<>>;

template <Service Kind>
LoopResult run_queue(int servers, std::size_t places, double horizon, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::exponential_distribution<> gap(0.9 * servers);
  std::exponential_distribution<> service(1);
  Agenda agenda;
  std::queue<double> waiting;
  int busy = 0;
  double total_wait = 0;
  std::uint64_t served = 0;
  std::uint64_t events = 0;
  agenda.push({gap(engine), false});
  for (; agenda.top().time < horizon; ++events) {
    const auto [now, is_completion] = agenda.top();
    agenda.pop();
    if (is_completion) {
      --busy;
    } else {
      // Under a clock, the item that the next tick will take still holds a place.
      const std::size_t held = waiting.size() + (Kind == Service::clock ? busy : 0);
      if (held < places) waiting.push(now);
      agenda.push({now + gap(engine), false});
    }
    if (busy < servers && !waiting.empty()) {
      ++busy;
      ++served;
      const double end = Kind == Service::exponential ? now + service(engine)
                         : Kind == Service::constant  ? now + 1
                                                      : std::floor(now) + 1;
      total_wait += (Kind == Service::clock ? end : now) - waiting.front();
      waiting.pop();
      agenda.push({end, true});
    }
  }
  return {events, total_wait / static_cast<double>(served)};
}

}  // namespace

LoopResult plain_queue(const QueueModel& model, double horizon, std::uint64_t seed) {
  const auto run = model.service == Service::exponential ? run_queue<Service::exponential>
                   : model.service == Service::constant  ? run_queue<Service::constant>
                                                         : run_queue<Service::clock>;
  return run(model.servers, static_cast<std::size_t>(model.places), horizon, seed);
}

LoopResult plain_bursty_port(double horizon, std::uint64_t seed) {
  constexpr int sources = 8;
  constexpr int port = sources;
  constexpr double bytes_per_time = 125;
  constexpr double capacity = 16 * 1024;
  using Timer = std::pair<double, int>;
  std::mt19937_64 engine(seed);
  std::exponential_distribution<> burst(1.0 / 200);
  std::exponential_distribution<> pause(1.0 / 600);
  std::exponential_distribution<> gap(1.0 / 7);
  std::uniform_real_distribution<> uniform;
  std::priority_queue<Timer, std::vector<Timer>, std::greater<>> agenda;
  std::array<double, sources> phase_ends{};
  std::array<bool, sources> is_on{};
  std::queue<double> sizes;
  double held = 0;
  double arrived = 0;
  double lost = 0;
  std::uint64_t events = 0;
  for (int source = 0; source < sources; ++source) agenda.emplace(0, source);
  for (; agenda.top().first < horizon; ++events) {
    const auto [now, who] = agenda.top();
    agenda.pop();
    if (who == port) {
      held -= sizes.front();
      sizes.pop();
      if (!sizes.empty()) agenda.emplace(now + sizes.front() / bytes_per_time, port);
      continue;
    }
    if (now == phase_ends[who]) {
      is_on[who] = !is_on[who];
      phase_ends[who] = now + (is_on[who] ? burst(engine) : pause(engine));
    } else {
      const double pick = uniform(engine);
      const double size = pick < 0.55 ? 64 : pick < 0.85 ? 576 : 1500;
      arrived += size;
      if (held + size > capacity) {
        lost += size;
      } else {
        if (sizes.empty()) agenda.emplace(now + size / bytes_per_time, port);
        sizes.push(size);
        held += size;
      }
    }
    agenda.emplace(is_on[who] ? std::min(now + gap(engine), phase_ends[who]) : phase_ends[who],
                   who);
  }
  return {events, lost / arrived};
}

LoopResult plain_repair_shop(double horizon, std::uint64_t seed) {
  constexpr int units = 100;
  constexpr int need = 96;
  constexpr int repairers = 2;
  constexpr double sigma = 0.8;
  std::mt19937_64 engine(seed);
  std::weibull_distribution<> life(1.5, 1000);
  std::lognormal_distribution<> repair(std::log(15) - sigma * sigma / 2, sigma);
  Agenda agenda;
  for (int unit = 0; unit < units; ++unit) agenda.push({life(engine), false});
  int failed = 0;
  double last = 0;
  double up_time = 0;
  std::uint64_t events = 0;
  for (; agenda.top().time < horizon; ++events) {
    const auto [now, is_completion] = agenda.top();
    agenda.pop();
    if (units - failed >= need) up_time += now - last;
    last = now;
    if (is_completion) agenda.push({now + life(engine), false});
    const bool repair_starts = is_completion ? failed-- > repairers : ++failed <= repairers;
    if (repair_starts) agenda.push({now + repair(engine), true});
  }
  return {events, up_time / last};
}

}  // namespace relsim::bench
