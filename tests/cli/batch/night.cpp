#include "tests/cli/batch/night.hpp"

#include <thread>

#include <catch2/catch.hpp>

#include "sim/base/deadline.hpp"
#include "sim/store/checkpoint.hpp"
#include "sim/store/snapshot.hpp"

namespace relsim::test {
namespace {

void drop_what_the_clock_decides(nlohmann::json& json) {
  if (json.is_object()) {
    for (const char* key : {"seconds", "illustrations", "overrides", "max_seconds"})
      json.erase(key);
  }
  if (!json.is_structured()) return;
  for (nlohmann::json& each : json) drop_what_the_clock_decides(each);
}

const std::string uneven_counter = R"(
model: queue
parameters: {seats: 4, gap: 1.2}
sources: {visitors: {every: {law: gamma, shape: 2, mean: gap}, to: counter}}
stations: {counter: {servers: 2, places: seats, service: {law: lognormal, mean: 2, sd: 2}}}
)";

}  // namespace

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string busy_counter(const std::string& precision) {
  return uneven_counter + "measure: [counter.loss]\nrun: {precision: " + precision + "}\n";
}

std::string write_mixed_batch(const ScratchFolder& folder) {
  std::filesystem::create_directory(folder.path("batch"));
  folder.write("batch/gaps.csv", "time\n0.5\n1\n1.5\n2.5\n");
  folder.write("batch/quantile.yaml", R"(
model: queue
sources: {visitors: {every: {law: empirical, file: gaps.csv}, to: counter}}
stations: {counter: {places: 4, service: {law: lognormal, mean: 1, sd: 1}}}
measure: [counter.loss, counter.wait_quantile(0.9)]
run: {precision: 4%}
)");
  folder.write("batch/curve.yaml", R"(
model: system
parts: {pump: {count: 2, need: 1, life: {law: exponential, mean: 50}, repair: {law: exponential, mean: 9}}}
measure: [availability, {name: reliability, over: {from: 50, to: 200, points: 3}}]
run: {precision: 0.7%}
)");
  folder.write("batch/sweep.yaml", uneven_counter +
                                       "sweep: {gap: [1, 1.1, 1.3]}\n"
                                       "measure: [counter.loss]\nrun: {precision: 1.5%}\n");
  folder.write("batch/sizing.yaml", uneven_counter + R"(
size: {vary: {seats: {from: 0, to: 30}}, require: [counter.loss <= 4.5%]}
measure: [counter.loss]
run: {precision: 3%}
)");
  folder.write("batch/rare.yaml", R"(
model: system
parts:
  disk: {count: 3, need: 1, life: {law: weibull, shape: 1.5, mean: 1000}, repair: {law: lognormal, mean: 2, sd: 1}, crew: shop}
crews: {shop: {size: 1}}
measure: [availability]
run: {precision: 10%}
)");
  return folder.path("batch");
}

nlohmann::json digits_in(const std::string& result) {
  nlohmann::json json = nlohmann::json::parse(result).at("scenarios");
  drop_what_the_clock_decides(json);
  return json;
}

nlohmann::json digits_of_run(const Words& arguments, int status) {
  const Outcome outcome = run_program(Words{"run", "--json", "-"} + arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == status);
  return digits_in(outcome.out);
}

std::uint64_t blocks_stored(const std::string& out) {
  std::uint64_t blocks = 0;
  for (const auto& [key, record] : read_checkpoint(read_file(out + "/checkpoint")).records) {
    if (record->kind == Record::Kind::snapshot)
      blocks += read_snapshot(record->value).totals.blocks;
  }
  return blocks;
}

void pause_for(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

void wait_until(const std::function<bool()>& condition) {
  const Deadline deadline = Deadline::after(30);
  while (!condition()) {
    if (deadline.passed()) FAIL("it never came to hold");
    pause_for(0.01);
  }
}

}  // namespace relsim::test
