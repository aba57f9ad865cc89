// Each rule couples two designs so that one is never worse off than the other. More is not always
// better: a unit that is renewed sooner also wears out sooner.
#include "models/system/monotonicity/rules.hpp"

#include <algorithm>
#include <map>

#include "models/system/monotonicity/factors.hpp"
#include "models/system/monotonicity/independent_subsystems.hpp"
#include "models/system/parameter_roles.hpp"

namespace relsim::system {
namespace {

using enum Monotonicity;
using Kind = Measure::Kind;

ParameterKind kind_of(const ParameterRole& input) { return input.kind_as<ParameterKind>(); }

struct Subsystem {
  std::vector<NodeId> nodes;
  std::vector<std::size_t> stocks;
  bool is_shocked = false;
  bool may_change_nature = false;
  bool may_gain_units = false;
};

/// How a measure moves as its subject is up more often, or as its stock's shelf is fuller.
Monotonicity with_health(const Measure& measure) {
  switch (measure.kind) {
    case Kind::reliability:
    case Kind::availability:
    case Kind::availability_at:
    case Kind::mean_availability:
    case Kind::interval_reliability:
      return measure.complement ? falling : rising;
    case Kind::mttf:
    case Kind::life_quantile:
    case Kind::fill_rate:
    case Kind::on_hand:
      return rising;
    case Kind::backorders:
    case Kind::stock_wait:
      return falling;
    default:
      return unknown;
  }
}

Monotonicity in_argument(const Measure& measure) {
  if (measure.kind == Kind::reliability || measure.kind == Kind::interval_reliability) {
    return measure.complement ? rising : falling;
  }
  if (measure.kind == Kind::sufficiency) return falling;
  const bool accumulates = measure.kind == Kind::failures || measure.kind == Kind::unit_failures;
  return accumulates || measure.kind == Kind::life_quantile ? rising : unknown;
}

class Rules {
 public:
  Rules(const Spec& spec, const Measure& measure, const IndependentSubsystems& subsystems,
        std::span<const ParameterRole> inputs)
      : spec_(&spec), measure_(&measure) {
    for (NodeId node = 0; node < spec.nodes(); ++node)
      subsystems_[subsystems.of_node(node)].nodes.push_back(node);
    for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
      subsystems_[subsystems.of_stock(stock)].stocks.push_back(stock);
    }
    for (const Shock& shock : spec.shocks)
      subsystems_[subsystems.of_node(shock.parts[0])].is_shocked = true;
    for (const ParameterRole& input : inputs) {
      Subsystem& subsystem = subsystems_[*subsystems.of_input(input)];
      subsystem.may_change_nature |= kind_of(input) == ParameterKind::other;
      subsystem.may_gain_units |= kind_of(input) == ParameterKind::unit_count;
    }
    if (measure.kind >= Kind::sufficiency) {
      seen_.push_back(subsystems.of_stock(measure.subject));
      return;
    }
    for (const NodeId node : nodes_under(spec, measure.subject))
      seen_.push_back(subsystems.of_node(node));
    vital_ = series_members(spec, measure.subject);
  }

  [[nodiscard]] Monotonicity direction(std::size_t label, const ParameterRole& input) const {
    if (!spec_->stops_while_down && std::ranges::count(seen_, label) == 0) return flat;
    const Subsystem& subsystem = subsystems_.at(label);
    // Until a demand waits, the number of spares makes no difference to anything.
    if (measure_->kind == Kind::sufficiency) {
      const bool is_own =
          kind_of(input) == ParameterKind::spares && input.owner == measure_->subject;
      return is_own && !spec_->stocks[input.owner].reorder ? rising : unknown;
    }
    if (subsystem.may_change_nature || spec_->stops_while_down) return unknown;
    return chained(with_health(*measure_), chained(health(subsystem, input), direction_of(input)));
  }

 private:
  [[nodiscard]] Monotonicity health(const Subsystem& subsystem, const ParameterRole& input) const {
    if (subsystem.nodes.empty()) return health_of_stock(subsystem, input);
    if (kind_of(input) == ParameterKind::spares && fails_with_first_wait(subsystem)) return rising;
    if (subsystem.nodes.size() > 1 || subsystem.is_shocked) return unknown;
    const Part& part = spec_->parts[subsystem.nodes[0]];
    if (!part.switch_over.is_perfect() || part.load.size() > 1) return unknown;
    if (is_birth_and_death(part, subsystem)) {
      if (kind_of(input) == ParameterKind::unit_count && part.stock) return unknown;
      return kind_of(input) == ParameterKind::upkeep_time ? falling : rising;
    }
    // One more unit takes nothing from the others.
    const bool is_apart =
        !part.crew && !part.stock && (part.idle_ageing == 1 || (!part.repair && !part.replace_at));
    return kind_of(input) == ParameterKind::unit_count && is_apart ? rising : unknown;
  }

  /// The demands come from outside, so only the deliveries can change.
  [[nodiscard]] Monotonicity health_of_stock(const Subsystem& subsystem,
                                             const ParameterRole& input) const {
    if (subsystem.stocks.size() == 1) {
      const Stock& stock = spec_->stocks[input.owner];
      if (stock.refill_every && stock.resupply) return unknown;
      if (stock.reorder) return kind_of(input) == ParameterKind::reorder_point ? rising : unknown;
    } else if (std::ranges::any_of(subsystem.stocks, [&](std::size_t stock) {
                 return spec_->stocks[stock].reorder || spec_->stocks[stock].refill_every;
               })) {
      return unknown;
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
    const Stock& stock = spec_->stocks[subsystem.stocks[0]];
    if (stock.demand || stock.reorder) return false;
    return std::ranges::all_of(subsystem.nodes, [&](NodeId node) {
      return spec_->is_part(node) && std::ranges::binary_search(vital_, node) &&
             spec_->parts[node].need == spec_->parts[node].count;
    });
  }

  /// Whether its state is just the number of units out, for repair or else for resupply.
  [[nodiscard]] bool is_birth_and_death(const Part& part, const Subsystem& subsystem) const {
    const auto is_memoryless = [](const std::optional<Law>& law) {
      return !law || law->exponential_rate();
    };
    if (!part.life || !is_memoryless(part.life) || part.inspect_every || part.replace_at ||
        part.starts_down || subsystem.stocks.size() > 1) {
      return false;
    }
    if (!part.stock) return is_memoryless(part.repair);
    const Stock& stock = spec_->stocks[*part.stock];
    return part.repair->max() == 0 && is_memoryless(stock.resupply) && !stock.demand &&
           !stock.reorder && !stock.refill_every;
  }

  const Spec* spec_;
  const Measure* measure_;
  std::map<std::size_t, Subsystem> subsystems_;
  std::vector<std::size_t> seen_;  ///< The subsystems that the subject lies in.
  std::vector<NodeId> vital_;
};

}  // namespace

MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs) {
  MeasureMonotonicity monotonicity{std::vector(inputs.size(), unknown), in_argument(measure),
                                   product_of(spec, measure, inputs)};
  const IndependentSubsystems subsystems(spec, {});
  const bool has_subject = measure.kind <= Kind::unit_failures || measure.kind >= Kind::sufficiency;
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
