#include "bench/plain_loop.hpp"

#include <cmath>
#include <functional>
#include <queue>
#include <random>
#include <vector>

namespace relsim::bench {
namespace {

struct Event {
  double time;
  bool is_completion;
  bool operator>(const Event& other) const { return time > other.time; }
};

using Agenda = std::priority_queue<Event, std::vector<Event>, std::greater<>>;

}  // namespace

LoopResult plain_queue(int servers, double arrival_rate, double horizon) {
  std::mt19937_64 engine(1);
  std::exponential_distribution<> gap(arrival_rate);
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
      waiting.push(now);
      agenda.push({now + gap(engine), false});
    }
    if (busy < servers && !waiting.empty()) {
      ++busy;
      ++served;
      total_wait += now - waiting.front();
      waiting.pop();
      agenda.push({now + service(engine), true});
    }
  }
  return {events, total_wait / static_cast<double>(served)};
}

LoopResult plain_repair_shop(double horizon) {
  constexpr int units = 100;
  constexpr int need = 96;
  constexpr int repairers = 2;
  constexpr double sigma = 0.8;
  std::mt19937_64 engine(1);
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
