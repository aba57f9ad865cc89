#include "tests/models/queue/random_traffic.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/random/stream.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

/// Each feature spends some of an allowance for the size of the chain, so that any few of them meet
/// but the chain stays quick to solve.
class TrafficDrawer {
 public:
  TrafficDrawer(RandomTraffic& model, int number, RandomTraffic::Kind kind)
      : model_(model),
        stream_(StreamAddress(15) / static_cast<std::uint64_t>(kind) /
                static_cast<std::uint64_t>(number)),
        has_product_form_(kind == RandomTraffic::Kind::product_form),
        is_general_(kind == RandomTraffic::Kind::general),
        stations_(pick({1, 1, 2, 2, 3})),
        sources_(between(1, stations_ == 1 ? 3 : 2)),
        allowance_(is_general_      ? 1'000'000
                   : stations_ == 1 ? 96
                   : stations_ == 2 ? 12
                                    : 3),
        is_reached_by_all_(chance(0.6)),
        has_schedules_(chance(0.2)) {
    model.stations = stations_;
    for (int index = 0; index < stations_; ++index) {
      blocks_.push_back(!has_product_form_ && index > 0 && chance(0.45));
    }
    for (int index = 0; index < sources_; ++index) add_source(index);
    for (int index = 0; index < stations_; ++index) add_station(index);
  }

 private:
  bool chance(double probability) { return stream_.chance(probability); }
  int between(int least, int most) {
    return least + static_cast<int>(stream_() % static_cast<std::uint64_t>(most - least + 1));
  }
  template <class Thing>
  Thing pick(std::initializer_list<Thing> things) {
    return things.begin()[between(0, static_cast<int>(things.size()) - 1)];
  }
  bool afford(double probability, int cost) {
    if (has_product_form_ || cost > allowance_ || !chance(probability)) return false;
    allowance_ /= cost;
    return true;
  }
  double about(double mean) { return mean * between(7, 13) / 10; }

  static std::string exponential(double mean) {
    return fmt::format("{{law: exponential, mean: {:.6}}}", mean);
  }
  std::string any_law(double mean) {
    return fmt::format(fmt::runtime(pick({"{{law: lognormal, mean: {0:.6}, sd: {0:.6}}}",
                                          "{{law: uniform, min: 0, max: 2 * {0:.6}}}",
                                          "{{law: constant, value: {0:.6}}}",
                                          "{{law: weibull, shape: 2, mean: {0:.6}}}"})),
                       mean);
  }
  std::string law(double mean) {
    if (is_general_ && chance(0.5)) return any_law(mean);
    if (!afford(0.2, 3)) return exponential(mean);
    return fmt::format(
        fmt::runtime(
            pick({"{{law: erlang, shape: 2, mean: {0:.6}}}",
                  "{{law: mixture, of: [{{weight: 0.75, law: exponential, mean: {0:.6}/2}}, "
                  "{{weight: 0.25, law: exponential, mean: 2.5 * {0:.6}}}]}}"})),
        mean);
  }
  std::string length(double mean) {
    return has_schedules_ ? fmt::format("{}", mean) : law(about(mean));
  }

  /// A loop in which every station blocks would end in a deadlock.
  int step_from(int station) {
    const int next = between(0, stations_ - 1);
    return next < station && blocks_[static_cast<std::size_t>(next)] ? station : next;
  }

  std::string way(int index) {
    if (index == 0 || is_reached_by_all_) {
      return stations_ > 1 && !has_product_form_ && chance(0.2)
                 ? fmt::format("to: [q1, q0], pick: {}", pick({"first", "shortest"}))
                 : "to: q0";
    }
    int station = between(0, stations_ - 1);
    if (!(has_product_form_ ? chance(0.6) : afford(0.6, 2))) return fmt::format("to: q{}", station);
    std::string route = fmt::format("route: [q{}", station);
    for (int legs = between(0, 2); legs > 0; --legs) {
      route += fmt::format(", q{}", station = step_from(station));
    }
    return route + "]";
  }

  std::string timing(RandomTraffic::Source& source) {
    const double gap = about((has_product_form_ ? 3.2 : 1.1) * sources_);
    if (has_product_form_ ? chance(0.25) : afford(0.2, 2)) {
      const int items = between(2, 4);
      return fmt::format("population: {}, every: {}", items,
                         has_product_form_ ? any_law(gap * items) : law(gap * items / 2));
    }
    const int count = afford(0.2, 2) ? 2 : 1;
    std::string keys = fmt::format("count: {}, ", count);
    double batch = 1;
    if (has_product_form_ ? stations_ == 1 && chance(0.1) : chance(0.25)) {
      batch = 2;
      keys += fmt::format("batch: {}, ",
                          pick({"2", "{law: geometric, mean: 2}", "{law: poisson, mean: 2}",
                                "{law: empirical, values: [0, 1, 5]}"}));
    }
    if (afford(0.3, 2 * count)) {
      const std::string busy =
          fmt::format("lasts: {}, every: {}", length(4), law(gap * count * batch / 2));
      const std::string calm =
          chance(0.5) ? "" : ", every: " + exponential(gap * count * batch * 2);
      return keys +
             fmt::format("phases: {{busy: {{{}}}, calm: {{lasts: {}{}}}}}", busy, length(6), calm);
    }
    if (chance(0.1)) keys += "first: " + exponential(3) + ", ";
    source.rate = 1 / gap;
    return keys + "every: " + law(gap * count * batch);
  }

  void add_source(int index) {
    RandomTraffic::Source& source = model_.sources.emplace_back();
    const bool is_mixed = has_product_form_ ? chance(0.5) : afford(0.2, 3);
    source.size = is_mixed ? 150 : pick({100, 100, 200});
    const std::string size = is_mixed ? "{law: empirical, values: [100 B, 300 B], weights: [3, 1]}"
                                      : fmt::format("{} B", source.size);
    const std::string keys = timing(source);
    const std::string destination = way(index);
    model_.sources_text += fmt::format("s{}: {{{}, {}, size: {}, priority: {}}}, ", index, keys,
                                       destination, size, between(0, 2));
    want(fmt::format("s{}.", index), {"loss", "throughput", "sojourn", "sojourn",
                                      "sojourn_exceeds(2)", "sojourn_quantile(0.8)"});
  }

  std::string servers(int& count) {
    count = has_product_form_ ? pick({1, 1, 2, 3}) : afford(0.4, 2) ? 2 : 1;
    if (!afford(0.3, 2)) return fmt::format("servers: {}", count);
    return fmt::format(
        "phases: {{day: {{lasts: {}, servers: {}}}, night: {{lasts: {}, servers: {}}}}}", length(3),
        count + 1, length(2), count - 1);
  }

  std::string markov_keys(int index) {
    const std::string order =
        pick({"priority", "priority", "preemptive", "preemptive", "fifo", "lifo", "shared"});
    int count = 1;
    std::string keys = fmt::format("order: {}, {}", order, servers(count));
    keys += ", service: " + law(about(count));
    if (sources_ > 1 && afford(0.25, 2))
      keys += ", service_of: {s0: " + law(about(count / 2.0)) + "}";
    const int places = between(0, 4 - stations_);
    const bool has_bytes = chance(0.3);
    if (has_bytes) keys += fmt::format(", capacity: {} B", 100 * (count + places + 2));
    if (!has_bytes || stations_ > 1 || chance(0.5)) keys += fmt::format(", places: {}", places);
    if (order != "shared" && chance(0.35)) keys += ", patience: " + law(about(2));
    if (blocks_[static_cast<std::size_t>(index)]) {
      keys += ", when_full: block";
    } else if (order != "shared" && chance(0.4)) {
      keys += ", when_full: push_out";
    }
    if (afford(0.15, 2 * count)) {
      keys += ", breakdown: {life: " + law(5);
      keys += ", repair: " + law(1) + "}";
    }
    return keys;
  }

  /// Only the last station may be one whose output is not Poisson.
  std::string product_form_keys(int index, bool& may_send_back) {
    int count = 1;
    const std::string several = servers(count);
    const std::string markov = several + ", service: " + exponential(about(0.8 * count));
    const std::string own = ", service_of: {s0: " + any_law(about(0.5)) + "}";
    const std::string general = "service: " + any_law(about(0.8)) + (chance(0.5) ? own : "");
    const int kind = between(0, index + 1 == stations_ ? 11 : 4);
    may_send_back = kind <= 4;
    switch (kind) {
      case 0:
        return markov + ", order: " + pick({"priority", "preemptive", "lifo"});
      case 1:
      case 2:
        return markov + ", order: fifo";
      case 3:
        return several + ", order: shared, " + (chance(0.3) ? "bandwidth: 200 B/h" : general);
      case 4:
        return "servers: unlimited, " + general;
      case 5:
        return markov +
               ", order: fifo, patience: " + (chance(0.5) ? any_law(1.5) : exponential(1.5));
      case 6:
        return markov + ", order: fifo, capacity: 500 B";
      case 7:
        return fmt::format("{}, capacity: 400 B, {}",
                           pick({"servers: unlimited", "order: shared", "places: 0"}),
                           chance(0.5) ? "bandwidth: 100 B/h" : general);
      case 8:
        return several + ", order: shared, places: 1, " + general;
      case 9:
        return fmt::format(
            "order: fifo, places: 2, {}",
            pick({"bandwidth: 80 B/h", "clock: 2", "service: {law: constant, value: 1.7}"}));
      default:
        return fmt::format("order: {}, {}", pick({"priority", "preemptive", "fifo", "lifo"}),
                           chance(0.3) ? "bandwidth: 150 B/h" : general);
    }
  }

  void add_station(int index) {
    bool may_send_back = true;
    const std::string keys =
        has_product_form_ ? product_form_keys(index, may_send_back) : markov_keys(index);
    const int back = step_from(index);
    std::string next =
        may_send_back && back <= index && chance(0.35) ? fmt::format("q{}: 0.2, ", back) : "";
    if (index + 1 < stations_) next += fmt::format("q{}: 0.{}", index + 1, between(6, 8));
    model_.stations_text +=
        fmt::format("q{}: {{{}{}}}, ", index, keys, next.empty() ? "" : ", next: {" + next + "}");

    const std::string name = fmt::format("q{}.", index);
    const std::initializer_list<const char*> of_items{
        "loss",    "byte_loss",         "abandoned",          "wait",
        "sojourn", "wait_exceeds(0.4)", "wait_quantile(0.9)", "service_level(0.5)"};
    want(name, of_items);
    want(name + fmt::format("s{}.", between(0, sources_ - 1)), of_items);
    want(name + pick({"day.", "night."}), of_items);
    want(name, {"throughput", "idle", "utilization", "blocked", "blocked", "queue_length",
                "in_system", "wait_offered", "in_system_quantile(0.8)", "overflow(5)",
                "time_to_overflow", "in_system(3)"});
  }

  void want(const std::string& owner, std::initializer_list<const char*> words) {
    for (int draw = 0; draw < 2; ++draw) {
      const std::string name = owner + pick(words);
      if (std::ranges::count(model_.measures, name) == 0) model_.measures.push_back(name);
    }
  }

  RandomTraffic& model_;
  Stream stream_;
  bool has_product_form_;
  bool is_general_;
  int stations_;
  int sources_;
  int allowance_;
  bool is_reached_by_all_;
  bool has_schedules_;  ///< The phases have fixed lengths.
  std::vector<bool> blocks_;
};

}  // namespace

RandomTraffic::RandomTraffic(int number, Kind kind) { TrafficDrawer(*this, number, kind); }

std::string RandomTraffic::text(const std::vector<std::string>& wanted) const {
  std::vector<std::string> existing = wanted;
  std::erase_if(existing, [this](const std::string& name) {
    return !refusal(queue_text(sources_text, stations_text, name)).empty();
  });
  return queue_text(sources_text, stations_text, fmt::format("{}", fmt::join(existing, ", ")));
}

}  // namespace relsim::test
