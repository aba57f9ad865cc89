#include "sim/sizing/final_check.hpp"

#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/sizing/estimate_ranges.hpp"

namespace relsim::test {
namespace {

using sizing::Range;

/// A loss whose interval reaches 0.001 to each side, and whose plausible values reach 0.003.
MeasureResult final_loss(double value, const std::string& doubt = "") {
  return {.name = "b.loss",
          .kind = MeasureKind::probability,
          .estimate = Estimate{.value = value,
                               .low = value - 0.001,
                               .high = value + 0.001,
                               .plausible = {value - 0.003, value + 0.003},
                               .doubt = doubt}};
}

/// The result of a search for a loss of at most 0.1, in which the chosen design had this loss.
SizingResult checked(Proof proof, const Range& searched, const std::vector<MeasureResult>& final) {
  const Scenario scenario(R"(model: queue
parameters: {m: 1}
sources: {in: {every: {law: exponential, rate: 0.9}, to: b}}
stations: {b: {places: m, service: {law: exponential, mean: 1}}}
size: {vary: {m: {from: 0, to: 9}}, require: [b.loss <= 0.1]}
)",
                          "test.yaml", model_kinds());
  const sizing::Trial chosen{
      .position = {5}, .measures = {searched}, .guesses = {Range::at(searched.low)}};
  return sizing::FinalCheck(sizing::Problem::read(scenario, {}), chosen,
                            {.feasible = searched.high.head <= 0.1, .proof = proof})(final);
}

const Range below_limit{{0.08}, {0.099}};

}  // namespace

TEST_CASE("A proof stands if the final estimate bears it out", "[sizing]") {
  const SizingResult result = checked(Proof::statistical, below_limit, {final_loss(0.0995)});
  CHECK(result.proof == Proof::statistical);
  CHECK(result.notes.empty());
}

TEST_CASE("A final estimate that breaks a requirement ends the proof", "[sizing]") {
  const SizingResult narrowly = checked(Proof::statistical, below_limit, {final_loss(0.101)});
  CHECK(narrowly.proof == Proof::none);
  CHECK(narrowly.feasible);
  CHECK_THAT(narrowly.notes.at(0), Catch::Contains("breaks `b.loss <= 0.1`"));

  const SizingResult clearly = checked(Proof::statistical, below_limit, {final_loss(0.11)});
  CHECK(clearly.proof == Proof::none);
  CHECK_FALSE(clearly.feasible);
  CHECK_THAT(clearly.notes.at(0), Catch::Contains("more than chance allows"));
}

TEST_CASE("A doubt in any final estimate ends a statistical proof", "[sizing]") {
  MeasureResult doubted = final_loss(0.09, "breakdowns were not sampled");
  doubted.name = GENERATE("b.loss", "b.in.loss");
  const SizingResult result = checked(Proof::statistical, below_limit, {doubted});
  CHECK(result.proof == Proof::none);
  CHECK(result.feasible);
  CHECK_THAT(result.notes.at(0), Catch::Contains("breakdowns were not sampled"));
}

TEST_CASE("An exact proof ends only if the simulation refutes the exact value", "[sizing]") {
  const auto proof_with = [](MeasureResult loss, Verdict verdict) {
    loss.solution.exact = Exact{0.1};
    loss.verdict = verdict;
    return checked(Proof::exact, Range::at({0.1}), {loss}).proof;
  };
  CHECK(proof_with(final_loss(0.101), Verdict::agrees) == Proof::exact);
  CHECK(proof_with(final_loss(0.101, "too few events"), Verdict::inconclusive) == Proof::exact);
  CHECK(proof_with(final_loss(0.11), Verdict::differs) == Proof::none);
}

TEST_CASE("A final estimate can overturn the finding that no design will do", "[sizing]") {
  const Range above_limit{{0.101}, {0.12}};
  CHECK(checked(Proof::statistical, above_limit, {final_loss(0.11)}).proof == Proof::statistical);
  const SizingResult narrowly = checked(Proof::statistical, above_limit, {final_loss(0.0995)});
  CHECK(narrowly.proof == Proof::none);
  CHECK_FALSE(narrowly.feasible);
  CHECK(checked(Proof::none, {{0.08}, {0.12}}, {final_loss(0.09)}).feasible);
  CHECK_FALSE(checked(Proof::none, {{0.08}, {0.12}}, {final_loss(0.098, "a doubt")}).feasible);
}

TEST_CASE("The search's bounds hold the whole interval of an estimate in doubt", "[sizing]") {
  Estimate estimate{.value = 0.25, .low = 0.2, .high = 0.75, .plausible = {0.125, 0.5}};
  estimate.doubt = "a cause was not sampled";
  const Range bounds = sizing::EstimateRanges::of(estimate).bounds;
  CHECK(bounds.low.head == 0.125);
  CHECK(bounds.high.head == 0.75);

  Estimate near_one{.value = 1, .low = 1, .high = 1, .plausible = {1, 1}, .doubt = estimate.doubt};
  near_one.complement = {1e-20, {0, 7e-19}, {0, 3e-20}};
  CHECK((sizing::DoubleDouble{1} - sizing::EstimateRanges::of(near_one).bounds.low).head == 7e-19);
}

}  // namespace relsim::test
