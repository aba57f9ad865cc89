#include "sim/stats/histogram.hpp"

#include <algorithm>
#include <cmath>

#include <catch2/catch.hpp>

#include "sim/random/stream.hpp"
#include "sim/stats/estimator.hpp"
#include "sim/store/snapshot.hpp"

namespace relsim {
namespace {

/// Values of both signs over forty doublings, with an atom at 0 and one at 3e7.
std::vector<double> far_flung_values() {
  Stream stream;
  std::vector<double> values;
  for (int i = 0; i < 120'000; ++i) {
    const double size = std::exp2(40 * stream.uniform() - 20);
    values.push_back(i % 10 == 0 ? 0 : i % 10 == 1 ? 3e7 : i % 3 == 0 ? -size : size);
  }
  return values;
}

TEST_CASE("A histogram is bounded, and the same however its values are dealt", "[histogram]") {
  std::vector<double> values = far_flung_values();
  Histogram whole;
  for (const double value : values) whole.add(value);
  const std::vector<Histogram::Bin> bins = whole.ascending();
  CHECK(bins.size() <= whole.max_bins());
  CHECK(bins.size() > whole.max_bins() / 2);

  std::ranges::sort(values);
  std::vector<Histogram> parts(3);
  for (std::size_t i = 0; i < values.size(); ++i) parts[i < 90'000 ? 2 : i % 2].add(values[i]);
  Histogram merged;
  for (const Histogram& part : parts) merged.merge(from_bytes<Histogram>(to_bytes(part)));
  CHECK((to_bytes(merged) == to_bytes(whole)));

  std::size_t below = 0;
  bool holds_its_values = true;
  for (const Histogram::Bin& bin : bins) {
    holds_its_values &= values[below] == bin.least;
    below += static_cast<std::size_t>(bin.weight);
    holds_its_values &=
        values[below - 1] == bin.most && bin.most - bin.least <= std::abs(bin.most) / 256;
  }
  CHECK(holds_its_values);
  CHECK(below == values.size());
  for (const double atom : {0.0, 3e7}) {
    const auto bin = std::ranges::find(bins, atom, &Histogram::Bin::least);
    CHECK(bin->most == atom);
    CHECK(bin->weight == 12'000);
  }
}

TEST_CASE("A stored histogram with more bins than the bound still opens", "[histogram]") {
  std::vector<Histogram::Bin> bins;
  for (int i = 0; i < 50'000; ++i) {
    const double value = std::ldexp(1 + (i % 4096) / 4096.0, i / 4096);
    bins.push_back({2, value, value});
  }
  const std::vector<Histogram::Bin> read = from_bytes<Histogram>(to_bytes(12, bins)).ascending();
  CHECK(read.size() <= 32'768);
  CHECK(read.front().weight == 8);
  CHECK(read.back().least == bins.back().least);
  CHECK_THROWS_AS(from_bytes<Histogram>(to_bytes(12, std::vector<Histogram::Bin>{{1, 1, 2}})),
                  Malformed);
}

TEST_CASE("A quantile may be negative", "[histogram]") {
  const bool independent = GENERATE(true, false);
  Stream stream;
  Tally tally;
  for (int block = 0; block < 200; ++block) {
    Sample sample{{{}, {Histogram()}}, 500, 500};
    for (int i = 0; i < 500; ++i) sample.sums.histograms[0].add(10 * stream.uniform() - 7);
    tally.add(sample);
  }
  const Estimate found = *estimate({.form = Statistic::Form::quantile,
                                    .level = 0.2,
                                    .floor = -HUGE_VAL,
                                    .independent_values = independent},
                                   tally, {0.999});
  CHECK(found.low < -5);
  CHECK(found.high > -5);
  CHECK(found.half_width() == Approx(3.29 * 10 * std::sqrt(0.16 / 1e5)).epsilon(0.25));
  CHECK(found.doubt.empty());
}

}  // namespace
}  // namespace relsim
