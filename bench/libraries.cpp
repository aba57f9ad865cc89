// What is written by hand, against the library that could do the same job.
#include <array>
#include <numeric>

#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/sum_kahan.hpp>
#include <boost/random/mersenne_twister.hpp>

#include "bench/bench.hpp"
#include "sim/base/deadline.hpp"
#include "sim/random/boost_distributions.hpp"
#include "sim/random/variates.hpp"
#include "sim/stats/sample_sum.hpp"
#include "tests/support/laws.hpp"

namespace relsim::bench {
namespace {

using Values = std::array<double, 128>;

/// Keeps the compiler from dropping the work that is timed.
volatile double kept_result = 0;

/// Makes a contender that gives the nanoseconds for each of the values that `work` handles.
template <class Work>
std::function<double()> timed_per_value(int calls, Work work) {
  return [calls, work] {
    Values values{};
    const double start = wall_seconds();
    for (int call = 0; call < calls; ++call) kept_result = work(values);
    return 1e9 * (wall_seconds() - start) / calls / static_cast<double>(values.size());
  };
}

void report_pair(const std::string& what, const std::string& rival,
                 const std::vector<std::function<double()>>& contenders) {
  const std::vector<double> costs = interleaved_medians(contenders);
  report(what, costs[0], "ns");
  report("  " + rival, costs[1], "ns");
}

/// Boost's distributions get xoshiro256++ here, which is faster than Boost's own engines.
void compare_samplers(const std::string& yaml) {
  constexpr int calls = 5000;
  const Law law = test::law_of("{law: " + yaml + "}");
  Variates variates(law);
  Stream stream;
  const auto ours = [&](Values& values) {
    variates.fill(values);
    return values.back();
  };
  const auto theirs = [&](Values& values) {
    Stream engine = stream;
    BoostDistributions(engine).fill(law, values);
    stream = engine;
    return values.back();
  };
  report_pair(yaml.substr(0, yaml.find(", of")), "Boost.Random",
              {timed_per_value(calls, ours), timed_per_value(calls, theirs)});
}

template <class Start>
std::function<double()> timed_seeding(Start start) {
  return timed_per_value(200, [start](Values& values) {
    auto seed = static_cast<std::uint64_t>(1e9 * kept_result);
    for (double& value : values) value = uniform_from(start(seed++));
    return std::accumulate(values.begin(), values.end(), 0.0);
  });
}

void compare_seeding() {
  report_pair(
      "seeding xoshiro256++, and one word", "mt19937_64",
      {timed_seeding([](std::uint64_t seed) { return Stream(SplitMix64(seed))(); }),
       timed_seeding([](std::uint64_t seed) { return boost::random::mt19937_64(seed)(); })});
}

void compare_sums() {
  namespace accumulators = boost::accumulators;
  constexpr int calls = 5000;
  constexpr std::size_t columns = 8;
  SampleSum sum(columns, 0);
  std::vector<
      accumulators::accumulator_set<double, accumulators::stats<accumulators::tag::sum_kahan>>>
      sums(columns);
  const auto in_groups = [&](Values& values) {
    for (const double value : values) {
      for (double& column : sum.current().columns) column += value;
      sum.end_replication(1);
    }
    return sum.current().columns[0];
  };
  const auto singly = [&](Values& values) {
    for (const double value : values) {
      for (double& column : sum.current().columns) column += value;
      for (std::size_t i = 0; i < columns; ++i) sums[i](std::exchange(sum.current().columns[i], 0));
    }
    return accumulators::sum_kahan(sums[0]);
  };
  report_pair("8 sums of a replication, accumulated in groups", "accumulated one by one",
              {timed_per_value(calls, in_groups), timed_per_value(calls, singly)});
}

const Benchmark libraries("libraries", "what is written by hand, against Boost", [] {
  for (const char* yaml :
       {"exponential, mean: 3", "uniform, min: 2, max: 5", "triangular, min: 1, mode: 2, max: 7",
        "gamma, shape: 0.4, scale: 2", "gamma, shape: 3, scale: 2", "weibull, shape: 0.7, mean: 9",
        "normal, mean: 10, sd: 2", "lognormal, mean: 8, sd: 6", "empirical, values: [5, 1, 2, 2]",
        "mixture, of: [{weight: 0.3, law: exponential, mean: 1}, {weight: 0.7, law: exponential, "
        "mean: 9}]"}) {
    compare_samplers(yaml);
  }
  compare_seeding();
  compare_sums();
});

}  // namespace
}  // namespace relsim::bench
