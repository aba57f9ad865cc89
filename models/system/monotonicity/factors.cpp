#include "models/system/monotonicity/factors.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "models/system/measure_traits.hpp"
#include "models/system/monotonicity/independent_subsystems.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

constexpr Support<Feature> product_rule{"the product over independent subsystems",
                                        core_features.with({Feature::failure_probability})};

/// The members of the series, by the subsystem that they lie in.
using Pieces = std::map<std::size_t, std::vector<NodeId>>;

Pieces pieces_of(const std::vector<NodeId>& members, const IndependentSubsystems& subsystems) {
  Pieces pieces;
  for (const NodeId member : members) pieces[subsystems.of_node(member)].push_back(member);
  return pieces;
}

/// Subsystems that keep step with the clock keep step with each other, however independent they
/// are.
bool several_keep_time(const Spec& spec, const IndependentSubsystems& subsystems) {
  const auto has_atoms = [](const std::optional<Law>& law) { return law && !law->atoms().empty(); };
  std::set<std::size_t> keeping_time;
  for (NodeId node = 0; node < spec.parts.size(); ++node) {
    const Part& part = spec.parts[node];
    const bool may_never_fail = part.replace_at && part.failure.shortest_life() > 0;
    if (part.inspect_every || part.failure.has_atoms() || may_never_fail) {
      keeping_time.insert(subsystems.of_node(node));
    }
  }
  for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
    if (spec.stocks[stock].refill_every || has_atoms(spec.stocks[stock].demand)) {
      keeping_time.insert(subsystems.of_stock(stock));
    }
  }
  for (const Shock& shock : spec.shocks) {
    if (has_atoms(shock.every)) keeping_time.insert(subsystems.of_node(shock.parts.front()));
  }
  return keeping_time.size() > 1;
}

bool multiplies(const Spec& spec, const Measure& measure, const IndependentSubsystems& subsystems) {
  // Nothing has stopped before the system's first failure.
  if (measure.kind == Kind::reliability) {
    return !spec.stops_while_down || measure.subject == spec.system;
  }
  if (spec.stops_while_down) return false;
  const bool is_long_run =
      measure.kind == Kind::availability || measure.kind == Kind::interval_reliability;
  return measure.kind == Kind::availability_at ||
         (is_long_run && !several_keep_time(spec, subsystems));
}

}  // namespace

std::optional<MeasureMonotonicity::Product> product_of(const Spec& spec, const Measure& measure,
                                                       std::span<const ParameterRole> inputs) {
  if (!is_of_a_node(measure.kind) || !product_rule.handles(features_of(spec))) return std::nullopt;
  const std::vector<NodeId> members = series_members(spec, measure.subject);
  const IndependentSubsystems subsystems(spec, members);
  const Pieces pieces = pieces_of(members, subsystems);
  if (pieces.size() < 2 || !multiplies(spec, measure, subsystems)) return std::nullopt;
  MeasureMonotonicity::Product product{.factors = pieces.size(), .complement = measure.complement};
  for (const ParameterRole& input : inputs) {
    const std::optional<std::size_t> subsystem = subsystems.of_input(input);
    if (!subsystem) return std::nullopt;
    const auto piece = pieces.find(*subsystem);
    product.factor_of.emplace_back();
    if (piece != pieces.end()) product.factor_of.back() = std::distance(pieces.begin(), piece);
  }
  return product;
}

Spec spec_of_factors(const Spec& spec, const Measure& measure) {
  const std::vector<NodeId> members = series_members(spec, measure.subject);
  Spec factors = spec;
  factors.stops_while_down = false;
  factors.rewards.clear();
  factors.measures.clear();
  for (const auto& [subsystem, nodes] : pieces_of(members, IndependentSubsystems(spec, members))) {
    NodeId subject = nodes.front();
    if (nodes.size() > 1) {
      subject = factors.nodes();
      factors.blocks.push_back({.members = nodes, .need = static_cast<int>(nodes.size())});
      factors.holders.emplace_back();
    }
    factors.measures.push_back({measure.kind, subject, measure.argument, false, measure.place});
  }
  return factors;
}

}  // namespace relsim::system
