#include "models/queue/features.hpp"

#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/queue/monotonicity.hpp"
#include "models/queue/parameter_roles.hpp"
#include "models/queue/read/read.hpp"
#include "models/queue/read/structural.hpp"
#include "models/queue/simulate/lanes/pack.hpp"
#include "models/queue/simulate/rare/rare_method.hpp"
#include "models/queue/simulate/rare/tilted_cycles.hpp"
#include "models/queue/simulate/simulate.hpp"
#include "models/queue/solve/approximations.hpp"
#include "models/queue/solve/chain/markov_network.hpp"
#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/solver.hpp"
#include "sim/stats/estimator.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/model_fields.hpp"

namespace relsim::queue {
namespace {

const Deadline no_deadline;

/// Two Poisson sources of unequal priority, or one, at a station with exponential service.
Spec markov_station(const std::string& keys, bool has_priorities = false) {
  const std::string every = "to: q, every: " + test::exponential_law(0.25);
  const std::string second = has_priorities ? ", b: {priority: 1, " + every + "}" : "";
  return read_spec(test::model_fields(test::queue_text(
      "a: {" + every + "}" + second, "q: {service: " + test::exponential_law(1) + keys + "}", "")));
}

Spec with_unknown_feature(Spec spec) {
  spec.declared_features.add(static_cast<Feature>(63));
  return spec;
}

IsolatedStation first_station(const Spec& spec) {
  return {spec, spec.stations.front(), PoissonFeed{}, no_deadline};
}

}  // namespace

TEST_CASE("A queue's spec gives the features in use", "[queue][features]") {
  CHECK(features_of(markov_station("")) == Features());
  CHECK(features_of(markov_station(", servers: 2, places: 3, order: preemptive", true)) ==
        Features{Feature::priorities, Feature::several_servers, Feature::finite_capacity,
                 Feature::preemption});
}

TEST_CASE("Each formula for a station declines an unknown feature", "[queue][features]") {
  const std::string law = test::exponential_law(1);
  const auto [formula, keys, has_priorities] =
      GENERATE_COPY(table<const StationFormula*, std::string, bool>({
          {&birth_and_death, ", places: 3", false},
          {&erlang_delay, ", servers: 2", false},
          {&markov_priorities, "", true},
          {&mean_value_analysis, "", false},
          {&unreliable_server, ", breakdown: {life: " + law + ", repair: " + law + "}", false},
          {&embedded_chain, ", places: 3", false},
          {&renewal_input, "", false},
          {&flow_balance, "", false},
      }));
  CAPTURE(formula->support.method);
  const Spec known = markov_station(keys, has_priorities);
  const Spec unknown = with_unknown_feature(known);
  CHECK((*formula)(first_station(known)));
  CHECK_FALSE((*formula)(first_station(unknown)));
  CHECK_THAT(formula->support.why_not(features_of(unknown)).value(),
             Catch::EndsWith(" does not handle an unknown feature"));
}

TEST_CASE("The other methods for queues decline an unknown feature", "[queue][features]") {
  const bool is_known = GENERATE(true, false);
  const auto spec_with = [&](const std::string& keys) {
    return is_known ? markov_station(keys) : with_unknown_feature(markov_station(keys));
  };
  const Spec spec = spec_with(", next: {r: 1}}, r: {clock: 1");
  CHECK(structural_value(spec, features_of(spec), {Metric::loss}).has_value() == is_known);
  CHECK(poisson_feeds(spec).at(1).has_value() == is_known);
  CHECK(approximations_of(spec, {Metric::wait}, no_deadline).size() == (is_known ? 1 : 0));
  const Spec self_service = spec_with(", servers: unlimited");
  CHECK(
      unlimited_servers_at(first_station(self_service), {Metric::idle_at, 0, {}, 1}).has_value() ==
      is_known);

  const Solution wait = Solver(spec, no_deadline).solve({Metric::wait});
  if (is_known) {
    CHECK(wait.exact.value().value == Approx(1.0 / 3));
  } else {
    CHECK_THAT(wait.no_exact, Catch::EndsWith(" does not handle an unknown feature"));
    CHECK_THROWS_WITH(MarkovNetwork(spec, {{0}, {}, 5}),
                      "a Markov chain does not handle an unknown feature");
  }
}

TEST_CASE("The fast ways to simulate a queue decline an unknown feature", "[queue][features]") {
  const bool is_known = GENERATE(true, false);
  const Spec known = markov_station(", places: 9");
  const Spec spec = is_known ? known : with_unknown_feature(known);
  const Measure loss{Metric::loss};
  CHECK((rare_method(spec, loss, 0) != nullptr) == is_known);
  CHECK(tilted_cycles(spec, loss).has_value() == is_known);
  CHECK(static_cast<bool>(pack_maker(spec, {loss})) == is_known);
  const auto experiments = plan_experiments(spec, {loss, {Metric::idle_at, 0, {}, 1}}, {0, 1});
  REQUIRE(experiments.size() == 2);
  for (const Experiment& experiment : experiments) {
    CHECK(experiment.targets.at(0).statistic.why_causes_unknown.value_or("") ==
          (is_known ? "" : "the list of rare causes does not handle an unknown feature"));
  }
}

TEST_CASE("An estimate whose causes are unknown has a doubt, and refutes nothing", "[features]") {
  relsim::Tally tally;
  tally.add({{{400}}, 1000, 1000});
  Statistic statistic = chance_statistic(0);
  CHECK(relsim::estimate(statistic, tally, {}).value().doubt.empty());
  statistic.why_causes_unknown = "the reason";
  const Estimate found = relsim::estimate(statistic, tally, {}).value();
  CHECK(found.value == 0.4);
  CHECK(found.doubt == "the reason");
  CHECK(found.plausible.low == 0);
  CHECK(found.plausible.high == 1);
}

TEST_CASE("Each rule of a queue's monotonicity declines an unknown feature", "[queue][features]") {
  const auto [metric, kind, expected] = GENERATE(table<Metric, ParameterKind, Monotonicity>({
      {Metric::loss, ParameterKind::places, Monotonicity::falling},
      {Metric::loss, ParameterKind::cell, Monotonicity::flat},
      {Metric::throughput, ParameterKind::servers, Monotonicity::rising},
      {Metric::utilization, ParameterKind::places, Monotonicity::rising},
      {Metric::wait_exceeds, ParameterKind::service_time, Monotonicity::rising},
      {Metric::memory, ParameterKind::cell, Monotonicity::rising},
  }));
  const Spec spec = markov_station(", places: 3");
  const std::vector inputs{test::role_of(OwnerKind::station, 0, kind)};
  CHECK(monotonicity_of(spec, {metric}, inputs).directions.at(0) == expected);
  const MeasureMonotonicity after = monotonicity_of(with_unknown_feature(spec), {metric}, inputs);
  CHECK(after.directions.at(0) == Monotonicity::unknown);
  CHECK(after.argument == Monotonicity::unknown);
}

}  // namespace relsim::queue
