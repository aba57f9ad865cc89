#include "models/system/features.hpp"

#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/system/monotonicity/rules.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/simulate.hpp"
#include "models/system/solve/markov/chain_process.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/solve.hpp"
#include "models/system/solve/stock_measures.hpp"
#include "sim/run/serial_replication.hpp"
#include "tests/models/system/helpers.hpp"
#include "tests/support/model_fields.hpp"

namespace relsim::system::solver {
namespace {

using Kind = Measure::Kind;

const std::string wears = "life: {law: weibull, shape: 2, mean: 10}";
const std::string fails = "life: {law: exponential, mean: 10}";
const std::string mended = ", repair: {law: exponential, mean: 1}";
const std::string supplied = "resupply: {law: exponential, mean: 1}";
const std::string demanded = "demand: {law: exponential, mean: 1}";

Spec with_unknown_feature(Spec spec) {
  spec.declared_features.add(static_cast<Feature>(63));
  return spec;
}

Module whole_system(const Context& context) {
  const NodeId top = *context.spec.system;
  return split(context.spec, context.dependence, {.roots = {top}, .whole = {top}}).front();
}

}  // namespace

TEST_CASE("A system's spec gives the features in use", "[system][features]") {
  CHECK(features_of(spec_from("parts: {a: {count: 3, " + wears + "}}")) == Features());
  CHECK(features_of(spec_from("parts: {a: {count: 2, need: 1, standby: cold, stock: k, " + wears +
                              "}}, stocks: {k: {spares: 1, refill_every: 5}}")) ==
        Features{Feature::redundancy, Feature::standby_ageing, Feature::repair, Feature::stock,
                 Feature::periodic_refill});
}

TEST_CASE("Each method for a module declines an unknown feature", "[system][features]") {
  const auto [method, view, keys] = GENERATE(table<const Method*, View, std::string>({
      {&independent_units, View::long_run, "parts: {a: {" + wears + mended + "}}"},
      {&cold_spares, View::first_failure,
       "parts: {a: {count: 3, need: 1, standby: cold, " + wears + "}}"},
      {&cold_members, View::first_failure,
       "parts: {a: &a {" + wears + "}, b: *a}, system: {standby: [a, b]}"},
      {&unrepaired_pair, View::first_failure,
       "parts: {a: {count: 2, need: 1, standby: 0.5, " + wears + "}}"},
      {&parts_on_a_kit, View::first_failure,
       "parts: {a: {stock: k, " + wears + "}}, stocks: {k: {spares: 2}}"},
      {&series_that_stops, View::long_run,
       "parts: {a: &a {" + wears + mended + "}, b: *a}, while_down: stop"},
      {&repaired_pair, View::first_failure,
       "parts: {a: {count: 2, need: 1, " + fails + mended + "}}"},
      {&under_shocks, View::first_failure,
       "parts: {a: {" + wears +
           "}}, shocks: {s: {fails: [a], every: {law: exponential, mean: 9}}}"},
      {&phased_mission, View::first_failure,
       "parts: {a: {" + wears + "}}, phases: {x: {lasts: 1}, y: {load: 2}}"},
      {&time_reserve, View::first_failure,
       "parts: {a: {" + wears + "}}, system: {series: [a], time_reserve: 1}"},
  }));
  CAPTURE(method->support.method);
  const Spec known = spec_from(keys);
  Context before(known, {});
  CHECK((*method)(before, whole_system(before), view));

  const Spec unknown = with_unknown_feature(known);
  Context after(unknown, {});
  CHECK_FALSE((*method)(after, whole_system(after), view));
  CHECK_THAT(method->support.why_not(after.features(whole_system(after))).value(),
             Catch::EndsWith(" does not handle an unknown feature"));
}

TEST_CASE("A method names the known feature that it lacks", "[system][features]") {
  const Spec spec =
      spec_from("parts: {a: {count: 2, need: 1, inspect_every: 3, " + fails + mended + "}}");
  Context context(spec, {});
  CHECK_FALSE(repaired_pair(context, whole_system(context), View::first_failure));
  CHECK(repaired_pair.support.why_not(features_of(spec)) ==
        "regeneration at each repair does not handle inspections");
}

TEST_CASE("The chain and the solver as a whole decline an unknown feature", "[system][features]") {
  Spec spec = spec_from("parts: {a: {" + fails + mended + "}}");
  spec.measures = {{Kind::availability}};
  CHECK(solve(spec, {}).at(0).exact.value().value == Approx(10.0 / 11));

  spec = with_unknown_feature(spec);
  CHECK(solve(spec, {}).at(0).no_exact ==
        "the split into independent modules does not handle an unknown feature");
  Context context(spec, {});
  CHECK_THROWS_WITH(chain_process(context, whole_system(context), View::long_run),
                    "a Markov chain does not handle an unknown feature");
}

TEST_CASE("Each method for a stock declines an unknown feature", "[system][features]") {
  const auto [kind, keys] = GENERATE(table<Kind, std::string>({
      {Kind::sufficiency, "stocks: {k: {spares: 2, " + demanded + "}}"},
      {Kind::fill_rate, "stocks: {k: {spares: 2, " + demanded + ", " + supplied + "}}"},
      {Kind::fill_rate,
       "stocks: {k: {spares: 2, from: d, " + demanded + "}, d: {spares: 1, " + supplied + "}}"},
      {Kind::fill_rate,
       "parts: {a: {stock: k, " + fails + "}}, stocks: {k: {spares: 2, " + supplied + "}}"},
  }));
  CAPTURE(keys);
  const auto solution_for = [measure = Measure{kind, 0, 1}](const Spec& spec) {
    Context context(spec, {});
    return solve_stock(context, measure);
  };
  CHECK(solution_for(spec_from(keys)).exact);
  const Solution declined = solution_for(with_unknown_feature(spec_from(keys)));
  CHECK_THAT(declined.no_exact, Catch::Contains("an unknown feature"));
  CHECK(declined.approximations.empty());
}

TEST_CASE("Each rule of a system's monotonicity declines an unknown feature",
          "[system][features]") {
  const ParameterRole spares = test::role_of(OwnerKind::stock, 0, ParameterKind::spares);
  const ParameterRole units = test::role_of(OwnerKind::part, 0, ParameterKind::unit_count);
  const std::string kit = "parts: {a: {stock: k, " + wears + "}}, stocks: {k: {spares: 2}}";
  const auto [measure, role, expected, keys] =
      GENERATE_COPY(table<Measure, ParameterRole, Monotonicity, std::string>({
          {{Kind::sufficiency}, spares, Monotonicity::rising, kit},
          {{Kind::mttf}, spares, Monotonicity::rising, kit},
          {{Kind::backorders},
           spares,
           Monotonicity::falling,
           "stocks: {k: {spares: 2, " + demanded + ", " + supplied + "}}"},
          {{Kind::backorders, 1},
           spares,
           Monotonicity::falling,
           "stocks: {d: {spares: 1, " + supplied + "}, k: {spares: 2, from: d, " + demanded + "}}"},
          {{Kind::availability},
           units,
           Monotonicity::rising,
           "parts: {a: {need: 1, standby: cold, " + fails + mended + "}}"},
          {{Kind::availability},
           units,
           Monotonicity::rising,
           "parts: {a: {need: 1, " + wears + mended + "}}"},
          {{Kind::availability, 1},
           units,
           Monotonicity::flat,
           "parts: {a: &a {need: 1, " + wears + "}, b: *a}"},
      }));
  CAPTURE(keys);
  const std::vector inputs{role};
  const Spec spec = spec_from(keys);
  CHECK(monotonicity_of(spec, measure, inputs).directions.at(0) == expected);
  CHECK(monotonicity_of(with_unknown_feature(spec), measure, inputs).directions.at(0) ==
        Monotonicity::unknown);
}

TEST_CASE("A product and a trend in time are not claimed with an unknown feature",
          "[system][features]") {
  const Spec spec = spec_from("parts: {a: &a {" + wears + "}, b: *a}");
  const Measure reliability{Kind::reliability, *spec.system, 1};
  const MeasureMonotonicity before = monotonicity_of(spec, reliability, {});
  CHECK(before.product.value().factors == 2);
  CHECK(before.argument == Monotonicity::falling);
  const MeasureMonotonicity after = monotonicity_of(with_unknown_feature(spec), reliability, {});
  CHECK_FALSE(after.product);
  CHECK(after.argument == Monotonicity::unknown);
}

TEST_CASE("With an unknown feature a system is not split, and its estimate is not trusted",
          "[system][features]") {
  const bool is_known = GENERATE(true, false);
  Spec spec = spec_from("parts: {a: {" + fails + mended + "}, b: {" + fails + "}}");
  // The second is 0 by the structure, and the third is 1 in every replication.
  spec.measures = {{Kind::availability, 0},
                   {Kind::availability, 1},
                   {Kind::reliability, 0, 0},
                   {Kind::reliability, 0, 1}};
  if (!is_known) spec = with_unknown_feature(spec);
  const QualitativeAnalysis analysis(spec);
  const Simulation planned = simulation(spec, analysis);
  CHECK((planned.rare_method(3) != nullptr) == is_known);
  CHECK(planned.fixed.size() == (is_known ? 1 : 0));
  REQUIRE(planned.experiments.size() == 2);
  CHECK(planned.experiments.back().targets.at(0).statistic.certain == is_known);
  for (const Experiment& experiment : planned.experiments) {
    CHECK(experiment.targets.at(0).statistic.why_causes_unknown.value_or("") ==
          (is_known ? "" : "the list of rare causes does not handle an unknown feature"));
  }
}

TEST_CASE("A mission takes no fast path with an unknown feature", "[system][features]") {
  const bool is_known = GENERATE(true, false);
  const Spec known = spec_from("parts: {a: {" + fails + "}}");
  const Spec spec = is_known ? known : with_unknown_feature(known);
  const system::Layout layout(spec);
  const std::vector<Observable> observables{{Observable::Kind::down, 0, 10, true}};
  const std::unique_ptr<Replication> mission = make_mission(layout, observables);
  const auto down_time = [&] {
    Observations seen{{0}};
    mission->advance(never, Deadline());
    mission->collect(seen);
    return seen.columns[0];
  };
  // Without the fast paths, a replication in a series is the one at its own address.
  const StreamAddress series(1);
  int differences = 0;
  for (std::uint64_t index = 0; index < 20; ++index) {
    mission->start(series / index);
    const double alone = down_time();
    dynamic_cast<SerialReplication&>(*mission).start_in_series(series, index);
    differences += down_time() == alone ? 0 : 1;
  }
  CHECK((differences > 0) == is_known);
}

}  // namespace relsim::system::solver
