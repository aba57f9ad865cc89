// Each rule couples two designs so that one is never worse off than the other. More is not always
// better: a unit that is renewed sooner also wears out sooner.
#include "models/system/monotonicity/rules.hpp"

#include <algorithm>
#include <map>

#include "models/system/measure_traits.hpp"
#include "models/system/monotonicity/factors.hpp"
#include "models/system/monotonicity/independent_subsystems.hpp"
#include "models/system/parameter_roles.hpp"

namespace relsim::system {
namespace {

using enum Monotonicity;
using Kind = Measure::Kind;

/// An input moves no measure outside its subsystem, and the rules for one subsystem apply.
constexpr Support<Feature> independence_rule{
    "the independence of subsystems",
    core_features.with(plant_features)
        .without({Feature::stops_while_down, Feature::phases, Feature::phased_block})};
/// What has ended by one time has ended by any later one.
constexpr Support<Feature> argument_rule{"monotonicity in time",
                                         core_features.with(plant_features)};
/// Until a demand waits, the number of spares makes no difference to anything in the model.
constexpr Support<Feature> sufficiency_rule{
    "the rule for sufficiency",
    core_features.with(plant_features).without({Feature::deferred_work})};
/// The stock of that rule must order whatever its shelf holds.
constexpr Support<Feature> blind_ordering{
    "the rule for sufficiency",
    {Feature::stock, Feature::resupply, Feature::resupply_channels, Feature::supplier_stock,
     Feature::periodic_refill, Feature::outside_demand, Feature::lost_demands}};
/// With demands from outside, only the deliveries can change.
constexpr Support<Feature> lone_stock_rule{
    "the rule for one stock",
    {Feature::stock, Feature::resupply, Feature::resupply_channels, Feature::reorder_point,
     Feature::periodic_refill, Feature::outside_demand}};
constexpr Support<Feature> echelon_rule{
    "the rule for linked stocks",
    {Feature::stock, Feature::resupply, Feature::resupply_channels, Feature::supplier_stock,
     Feature::outside_demand}};
/// More spares put off the first demand that waits.
constexpr Support<Feature> first_wait_rule{
    "the rule for the first stock-out",
    {Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor, Feature::load_sharing,
     Feature::imperfect_switch, Feature::repair, Feature::starts_down, Feature::inspection,
     Feature::age_replacement, Feature::crew, Feature::preemptive_crew, Feature::fifo_crew,
     Feature::shock, Feature::stock, Feature::resupply, Feature::resupply_channels,
     Feature::periodic_refill}};
/// The state is just the number of units out, for repair or else for resupply.
constexpr Support<Feature> birth_and_death_rule{
    "the rule for birth and death",
    {Feature::redundancy, Feature::standby_ageing, Feature::load_factor, Feature::repair,
     Feature::crew, Feature::preemptive_crew, Feature::fifo_crew, Feature::stock, Feature::resupply,
     Feature::resupply_channels}};
/// One more unit takes nothing from the others.
constexpr Support<Feature> added_unit_rule{
    "the rule for one more unit",
    {Feature::redundancy, Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor,
     Feature::repair, Feature::starts_down, Feature::inspection, Feature::age_replacement,
     Feature::failure_probability}};

ParameterKind kind_of(const ParameterRole& input) { return input.kind_as<ParameterKind>(); }

struct Subsystem {
  std::vector<NodeId> nodes;
  std::vector<std::size_t> stocks;
  Features features;
  bool may_change_nature = false;
  bool may_gain_units = false;
};

Monotonicity oriented(MeasureTraits::Direction direction, const Measure& measure) {
  if (direction == MeasureTraits::Direction::unknown) return unknown;
  return (direction == MeasureTraits::Direction::rises) != measure.complement ? rising : falling;
}

Monotonicity with_health(const Measure& measure) {
  return oriented(measure_traits(measure.kind).with_health, measure);
}

Monotonicity in_argument(const Measure& measure) {
  return oriented(measure_traits(measure.kind).with_argument, measure);
}

class Rules {
 public:
  Rules(const Spec& spec, const Measure& measure, const IndependentSubsystems& subsystems,
        std::span<const ParameterRole> inputs)
      : spec_(&spec), measure_(&measure), features_(features_of(spec)) {
    for (NodeId node = 0; node < spec.nodes(); ++node) {
      Subsystem& subsystem = subsystems_[subsystems.of_node(node)];
      subsystem.nodes.push_back(node);
      if (!spec.is_part(node)) {
        subsystem.features |= features_of(spec.block(node));
        continue;
      }
      const Part& part = spec.parts[node];
      subsystem.features |= features_of(part);
      if (part.crew) subsystem.features |= features_of(spec.crews[*part.crew]);
      subsystem.features.add(Feature::copies, spec.is_copied(node));
    }
    for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
      Subsystem& subsystem = subsystems_[subsystems.of_stock(stock)];
      subsystem.stocks.push_back(stock);
      subsystem.features |= features_of(spec.stocks[stock]);
    }
    for (const Shock& shock : spec.shocks) {
      subsystems_[subsystems.of_node(shock.parts[0])].features |= features_of(shock);
    }
    for (const ParameterRole& input : inputs) {
      Subsystem& subsystem = subsystems_[*subsystems.of_input(input)];
      subsystem.may_change_nature |= kind_of(input) == ParameterKind::other;
      subsystem.may_gain_units |= kind_of(input) == ParameterKind::unit_count;
    }
    if (is_of_a_stock(measure.kind)) {
      seen_.push_back(subsystems.of_stock(measure.subject));
      return;
    }
    for (const NodeId node : nodes_under(spec, measure.subject))
      seen_.push_back(subsystems.of_node(node));
    vital_ = series_members(spec, measure.subject);
  }

  [[nodiscard]] Monotonicity direction(std::size_t label, const ParameterRole& input) const {
    const bool are_independent = independence_rule.handles(features_);
    if (are_independent && std::ranges::count(seen_, label) == 0) return flat;
    const Subsystem& subsystem = subsystems_.at(label);
    if (measure_->kind == Kind::sufficiency) {
      const bool is_own =
          kind_of(input) == ParameterKind::spares && input.owner == measure_->subject;
      return is_own && sufficiency_rule.handles(features_) &&
                     blind_ordering.handles(features_of(spec_->stocks[input.owner]))
                 ? rising
                 : unknown;
    }
    if (subsystem.may_change_nature || !are_independent) return unknown;
    return chained(with_health(*measure_), chained(health(subsystem, input), direction_of(input)));
  }

 private:
  [[nodiscard]] Monotonicity health(const Subsystem& subsystem, const ParameterRole& input) const {
    if (subsystem.nodes.empty()) return health_of_stock(subsystem, input);
    if (kind_of(input) == ParameterKind::spares && fails_with_first_wait(subsystem)) return rising;
    if (subsystem.nodes.size() > 1) return unknown;
    const Part& part = spec_->parts[subsystem.nodes[0]];
    if (is_birth_and_death(part, subsystem)) {
      if (kind_of(input) == ParameterKind::unit_count && part.stock) return unknown;
      return kind_of(input) == ParameterKind::upkeep_time ? falling : rising;
    }
    const bool is_apart = added_unit_rule.handles(subsystem.features) &&
                          (part.idle_ageing == 1 || (!part.repair && !part.replace_at));
    return kind_of(input) == ParameterKind::unit_count && is_apart ? rising : unknown;
  }

  [[nodiscard]] Monotonicity health_of_stock(const Subsystem& subsystem,
                                             const ParameterRole& input) const {
    const Support<Feature>& rule = subsystem.stocks.size() == 1 ? lone_stock_rule : echelon_rule;
    if (!rule.handles(subsystem.features)) return unknown;
    if (subsystem.stocks.size() == 1) {
      const Stock& stock = spec_->stocks[input.owner];
      if (stock.refill_every && stock.resupply) return unknown;
      if (stock.reorder) return kind_of(input) == ParameterKind::reorder_point ? rising : unknown;
    }
    for (std::optional stock = measure_->subject; stock; stock = spec_->stocks[*stock].from) {
      if (*stock == input.owner)
        return kind_of(input) == ParameterKind::upkeep_time ? falling : rising;
    }
    return flat;
  }

  /// Whether the first demand that waits is the subject's first failure, if none came before.
  [[nodiscard]] bool fails_with_first_wait(const Subsystem& subsystem) const {
    const Kind kind = measure_->kind;
    if (kind != Kind::reliability && kind != Kind::mttf && kind != Kind::life_quantile)
      return false;
    if (subsystem.stocks.size() != 1 || subsystem.may_gain_units) return false;
    if (!first_wait_rule.handles(subsystem.features)) return false;
    return std::ranges::all_of(
        subsystem.nodes, [&](NodeId node) { return std::ranges::binary_search(vital_, node); });
  }

  [[nodiscard]] bool is_birth_and_death(const Part& part, const Subsystem& subsystem) const {
    const auto is_memoryless = [](const std::optional<Law>& law) {
      return !law || law->exponential_rate();
    };
    if (!birth_and_death_rule.handles(subsystem.features) || !part.failure.constant_rate()) {
      return false;
    }
    if (!part.stock) return is_memoryless(part.repair);
    const Stock& stock = spec_->stocks[*part.stock];
    return part.repair->max() == 0 && is_memoryless(stock.resupply);
  }

  const Spec* spec_;
  const Measure* measure_;
  Features features_;
  std::map<std::size_t, Subsystem> subsystems_;
  std::vector<std::size_t> seen_;  ///< The subsystems that the subject lies in.
  std::vector<NodeId> vital_;
};

}  // namespace

MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs) {
  MeasureMonotonicity monotonicity{
      std::vector(inputs.size(), unknown),
      argument_rule.handles(features_of(spec)) ? in_argument(measure) : unknown,
      product_of(spec, measure, inputs)};
  const IndependentSubsystems subsystems(spec, {});
  const MeasureTraits::Subject subject = measure_traits(measure.kind).subject;
  const bool has_subject = subject != MeasureTraits::Subject::reward &&
                           subject != MeasureTraits::Subject::crew &&
                           subject != MeasureTraits::Subject::owner;
  const auto is_placed = [&](const ParameterRole& input) {
    return subsystems.of_input(input).has_value();
  };
  if (!has_subject || !std::ranges::all_of(inputs, is_placed)) return monotonicity;
  const Rules rules(spec, measure, subsystems, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    monotonicity.directions[i] = rules.direction(*subsystems.of_input(inputs[i]), inputs[i]);
  }
  return monotonicity;
}

}  // namespace relsim::system
