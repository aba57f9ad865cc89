#include "models/system/simulate/system_simulator.hpp"

#include <catch2/catch.hpp>

#include "models/system/read/read.hpp"
#include "models/system/simulate/replications.hpp"

namespace relsim::system {
namespace {

/// A busy plant with most features at once.
Spec plant(const std::string& order) {
  const std::string yaml = R"(
parts:
  a: {count: 4, need: 2, standby: 0.4, load: [1, 2], life: {law: weibull, shape: 2, mean: 9}, repair: {law: constant, value: 2},
      crew: c, priority: 1, switch: {success: 0.8, delay: {law: uniform, min: 0, max: 1}}}
  b: {count: 2, need: 1, life: {law: exponential, mean: 7}, repair: {law: lognormal, mean: 2, sd: 2}, crew: c, stock: s}
  d: {life: {law: gamma, shape: 3, mean: 8}, repair: {law: exponential, mean: 1}, crew: c, priority: 2, inspect_every: 2, replace_at: 9}
crews: {c: {size: 2, order: )" +
                           order + R"(}}
stocks: {s: {spares: 1, resupply: {law: exponential, mean: 3}}}
shocks: {surge: {every: {law: exponential, mean: 20}, fails: [a, b], probability: 0.5}}
system: {series: [a, {standby: [b, d]}], time_reserve: 0.5}
)";
  const Field root(parse_yaml(yaml, "test.yaml"), "scenario", {}, std::make_shared<const Scope>());
  return read_system(root.keys(scenario_keys())).spec;
}

TEST_CASE("No repairer is idle while a unit waits, and no spare lies by a waiting unit",
          "[simulator]") {
  const Spec spec = plant(GENERATE("priority", "preemptive", "fifo"));
  const Layout layout(spec);
  Draws draws(layout);
  draws.restart(StreamAddress(1));
  SystemSimulator simulator(layout, draws);
  simulator.watch_everything();
  simulator.start();
  int instants_with_a_queue = 0;
  int faults = 0;
  for (int instant = 0; instant < 20'000; ++instant) {
    simulator.run(never, Deadline());
    const auto units_that = [&](SystemSimulator::Status status) {
      int count = 0;
      for (Index unit = 0; unit < layout.units; ++unit)
        count += simulator.status(unit) == status ? 1 : 0;
      return count;
    };
    const int working = units_that(SystemSimulator::Status::in_repair);
    const int waiting = units_that(SystemSimulator::Status::awaits_crew);
    const bool crew_is_right =
        working == simulator.crews().busy(0) && working == std::min(2, working + waiting);
    const bool stock_is_right =
        units_that(SystemSimulator::Status::awaits_spare) == simulator.inventory().backorders(0) &&
        simulator.inventory().on_hand(0) * simulator.inventory().backorders(0) == 0;
    faults += crew_is_right && stock_is_right ? 0 : 1;
    instants_with_a_queue += waiting > 0 ? 1 : 0;
  }
  CHECK(faults == 0);
  CHECK(instants_with_a_queue > 1000);
}

TEST_CASE("Up time and down time make up the horizon", "[simulator]") {
  const Spec spec = plant("preemptive");
  const Layout layout(spec);
  const std::vector<Observable> observables{{Observable::Kind::up, *spec.system},
                                            {Observable::Kind::down, *spec.system}};
  const std::unique_ptr<Replication> replication = make_long_run(layout, observables);
  replication->start(StreamAddress(1));
  for (const double horizon : {100.0, 12345.6}) {
    Observations seen{{0, 0}};
    replication->advance(horizon, Deadline());
    replication->collect(seen);
    CHECK(seen.columns[0] + seen.columns[1] == Approx(horizon).epsilon(1e-12));
    CHECK(seen.columns[0] * seen.columns[1] > 0);
  }
}

}  // namespace
}  // namespace relsim::system
