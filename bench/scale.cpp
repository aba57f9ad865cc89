#include <array>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

constexpr std::string_view repair = "repair: {law: lognormal, mean: 15, sigma: 0.8}";

std::string big_group(int units) {
  return fmt::format(
      "model: system\n"
      "parts:\n"
      "  unit: {{count: {}, need: {}, life: {{law: weibull, shape: 1.5, scale: 1000}}, {}, "
      "crew: shop}}\n"
      "crews: {{shop: {{size: {}}}}}\n"
      "measure: [availability]\n",
      units, units * 96 / 100, repair, units / 50);
}

/// Pairs in series, and no two parts alike. Lives of one shape can share their draws' batches.
std::string pairs(int parts, double spread_of_shapes) {
  std::string text = "model: system\nmeasure: [availability]\nparts:\n";
  for (int part = 0; part < parts; ++part) {
    text += fmt::format("  p{}: {{life: {{law: weibull, shape: {}, scale: {}}}, {}}}\n", part,
                        1.5 + spread_of_shapes * part / parts, 800 + 400.0 * part / parts, repair);
  }
  text += "system:\n  series:\n";
  for (int part = 0; part < parts; part += 2) {
    text += fmt::format("    - parallel: [p{}, p{}]\n", part, part + 1);
  }
  return text;
}

/// A ring in which each station has a source and passes half of its items on; the load is 0.7.
std::string stations(int count) {
  std::string sources = "sources:\n";
  std::string ring = "stations:\n";
  for (int i = 0; i < count; ++i) {
    sources += fmt::format("  in{0}: {{every: {{law: exponential, rate: 0.35}}, to: s{0}}}\n", i);
    ring += fmt::format("  s{}: {{service: {{law: exponential, mean: 1}}, next: {{s{}: 0.5}}}}\n",
                        i, (i + 1) % count);
  }
  return "model: queue\nmeasure: [s0.wait]\n" + sources + ring;
}

struct Family {
  std::string name;
  std::string (*scenario)(int size);
  double events_per_unit_and_time;
};

void measure(const Family& family) {
  constexpr std::array sizes{100, 1000, 10'000};
  constexpr std::array targets{1.0, 1.5, 2.5};
  const test::ScratchFolder folder;
  std::array<double, sizes.size()> megabytes{};
  std::vector<std::function<double()>> contenders;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const std::string file = folder.write(fmt::format("{}.yaml", i), family.scenario(sizes[i]));
    const double event_rate = sizes[i] * family.events_per_unit_and_time;
    const auto run = [file, event_rate](double events) {
      return run_relsim({"run", file, "--no-exact", "--threads", "1", "--replications", "32",
                         "--warmup", "0", "--horizon",
                         fmt::format("{}", events / 32 / event_rate)});
    };
    // The difference of two runs leaves out the reading of the model.
    contenders.emplace_back([run, &peak = megabytes[i]] {
      const Run brief = run(1e6);
      const Run lengthy = run(2e7);
      peak = lengthy.outcome.peak_megabytes;
      return (lengthy.outcome.cpu_seconds - brief.outcome.cpu_seconds) /
             (lengthy.events() - brief.events());
    });
  }
  const std::vector<double> costs = interleaved_medians(contenders, 3);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const std::string what = fmt::format("{} {}: ", sizes[i], family.name);
    report(what + "cost of an event", costs[i] * 1e9, "ns");
    if (i > 0) report_at_most(what + "against 100", costs[i] / costs[0], "times", targets[i]);
    report(what + "peak memory", megabytes[i], "MB");
  }
  report_at_most(family.name + ": memory at 10000 against 1000", megabytes[2] / megabytes[1],
                 "times", 10);
}

const Benchmark scale("scale", "cost of an event, and memory, against the size of the model", [] {
  measure({"units in a group", big_group, 0.0021});
  measure({"distinct parts", [](int parts) { return pairs(parts, 0); }, 0.0021});
  measure({"parts of distinct shapes", [](int parts) { return pairs(parts, 0.5); }, 0.0021});
  measure({"stations", stations, 1.05});
});

}  // namespace
}  // namespace relsim::bench
