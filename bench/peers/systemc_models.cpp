// The benchmark's models in SystemC, with the arguments and output of simpy_models.py. They use
// methods and timed events, which are faster than SystemC's threads.
#if __has_include(<systemc>)
#define SC_INCLUDE_DYNAMIC_PROCESSES

#include <cmath>
#include <cstdio>
#include <deque>
#include <queue>
#include <random>
#include <string>
#include <systemc>
#include <vector>

namespace {

using sc_core::sc_time;

/// A unit of model time is a microsecond, which leaves six digits below it.
sc_time span(double length) { return {length, sc_core::SC_US}; }
double now() { return sc_core::sc_time_stamp().to_double() * 1e-6; }

class Timer {
 public:
  template <class Action>
  explicit Timer(Action action) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.dont_initialize();
    options.set_sensitivity(&event_);
    sc_core::sc_spawn(action, nullptr, &options);
  }

  void set_after(const sc_time& delay) { event_.notify(delay); }

 private:
  sc_core::sc_event event_;
};

class Queue {
 public:
  Queue(std::uint64_t seed, int servers, std::size_t places, const std::string& service)
      : engine_(seed),
        gap_(0.9 * servers),
        clocked_(service == "clock"),
        constant_(service == "constant"),
        room_(places + (clocked_ ? 0 : servers)),
        source_([this] { arrive(); }) {
    for (int server = 0; server < servers; ++server) {
      servers_.emplace_back([this, server] { depart(server); });
      free_.push_back(server);
    }
    source_.set_after(span(gap_(engine_)));
  }

  [[nodiscard]] double answer() const { return total_wait_ / served_; }
  std::uint64_t events = 0;

 private:
  void arrive() {
    source_.set_after(span(gap_(engine_)));
    if (waiting_.size() + servers_.size() - free_.size() < room_) waiting_.push(now());
    serve();
  }

  void depart(int server) {
    free_.push_back(server);
    serve();
  }

  void serve() {
    ++events;
    if (free_.empty() || waiting_.empty()) return;
    const sc_time length = clocked_    ? period_ - sc_core::sc_time_stamp() % period_
                           : constant_ ? period_
                                       : span(service_(engine_));
    total_wait_ += now() - waiting_.front() + (clocked_ ? length / period_ : 0);
    ++served_;
    waiting_.pop();
    servers_[free_.back()].set_after(length);
    free_.pop_back();
  }

  std::mt19937_64 engine_;
  std::exponential_distribution<> gap_, service_;
  bool clocked_, constant_;
  std::size_t room_;
  sc_time period_ = span(1);
  Timer source_;
  std::deque<Timer> servers_;
  std::vector<int> free_;
  std::queue<double> waiting_;
  double total_wait_ = 0, served_ = 0;
};

class Shop {
 public:
  explicit Shop(std::uint64_t seed) : engine_(seed), is_sound_(units, true) {
    for (int unit = 0; unit < units; ++unit) {
      timers_.emplace_back([this, unit] { change(unit); }).set_after(span(life_(engine_)));
    }
  }

  [[nodiscard]] double answer() const { return up_time_ / last_change_; }
  std::uint64_t events = 0;

 private:
  static constexpr int units = 100, need = 96, repairers = 2;
  static constexpr double sigma = 0.8;

  void change(int unit) {
    ++events;
    if (units - failed_ >= need) up_time_ += now() - last_change_;
    last_change_ = now();
    const bool fails = is_sound_[unit];
    is_sound_[unit] = !fails;
    if (fails) {
      waiting_.push(unit);
    } else {
      timers_[unit].set_after(span(life_(engine_)));
    }
    if (fails ? ++failed_ > repairers : failed_-- <= repairers) return;
    timers_[waiting_.front()].set_after(span(repair_(engine_)));
    waiting_.pop();
  }

  std::mt19937_64 engine_;
  std::weibull_distribution<> life_{1.5, 1000};
  std::lognormal_distribution<> repair_{std::log(15) - sigma * sigma / 2, sigma};
  std::vector<bool> is_sound_;
  std::deque<Timer> timers_;
  std::queue<int> waiting_;
  int failed_ = 0;
  double up_time_ = 0, last_change_ = 0;
};

template <class Model>
void run(Model&& model, double horizon) {
  sc_core::sc_start(span(horizon));
  std::printf("%s %.10g\n", std::to_string(model.events).c_str(), model.answer());
}

}  // namespace

int sc_main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const double horizon = std::stod(words.at(0));
  const std::uint64_t seed = std::stoull(words.at(1));
  if (words.at(2) == "shop") {
    run(Shop(seed), horizon);
  } else {
    run(Queue(seed, std::stoi(words.at(3)), std::stoul(words.at(4)), words.at(5)), horizon);
  }
  return 0;
}
#endif
