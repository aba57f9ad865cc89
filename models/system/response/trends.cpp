// Each rule couples two designs so that one is never worse off than the other. More is not always
// better: a unit that is renewed sooner also wears out sooner.
#include "models/system/response/trends.hpp"

#include <map>

#include "models/system/response/factors.hpp"
#include "models/system/response/islands.hpp"

namespace relsim::system {
namespace {

using enum Trend;
using Kind = Measure::Kind;

/// What an input is. One that is `other` may change the nature of its island.
enum class Lever { spares, channels, reorder_point, crew_size, count, life, upkeep_time, other };

struct Pull {
  Lever lever = Lever::other;
  Trend direction = rising;  ///< A rate shortens the time.
  std::size_t owner = 0;     ///< Of a stock's lever.
};

Pull pull_of(const Spec& spec, const Input& input) {
  const std::vector<std::string>& path = input.path;
  const std::string& key = path[2];
  const auto has = [&](const char* sibling) {
    return std::ranges::count(input.siblings, sibling) > 0;
  };
  const std::size_t owner = path[0] == "stocks" ? index_named(spec.stocks, path[1]) : 0;
  if (key == "spares") return {Lever::spares, rising, owner};
  if (key == "channels") return {Lever::channels, rising, owner};
  if (key == "reorder" && path.back() == "at") return {Lever::reorder_point, rising, owner};
  if (key == "size") return {Lever::crew_size};
  if (key == "count" && has("need")) return {Lever::count};
  // Only the two keys of an exponential or a constant law, which no value turns into another law.
  const bool is_scale = path.back() == "mean" || path.back() == "rate" || path.back() == "value";
  if (path.size() != 4 || input.siblings.size() != 2 || !is_scale) return {};
  const Trend direction = path.back() == "rate" ? falling : rising;
  if (key == "life") return {Lever::life, direction};
  const bool is_upkeep = key == "repair" || key == "resupply";
  return is_upkeep && path.back() != "value" ? Pull{Lever::upkeep_time, direction, owner} : Pull();
}

struct Island {
  std::vector<NodeId> nodes;
  std::vector<std::size_t> stocks;
  bool is_shocked = false;
  bool may_change_nature = false;
  bool may_gain_units = false;
};

/// How a measure moves as its subject is up more often, or as its stock's shelf is fuller.
Trend with_health(const Measure& measure) {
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

Trend in_argument(const Measure& measure) {
  if (measure.kind == Kind::reliability || measure.kind == Kind::interval_reliability) {
    return measure.complement ? rising : falling;
  }
  if (measure.kind == Kind::sufficiency) return falling;
  const bool accumulates = measure.kind == Kind::failures || measure.kind == Kind::unit_failures;
  return accumulates || measure.kind == Kind::life_quantile ? rising : unknown;
}

class Rules {
 public:
  Rules(const Spec& spec, const Measure& measure, const Islands& islands,
        std::span<const Input> inputs)
      : spec_(&spec), measure_(&measure) {
    for (NodeId node = 0; node < spec.nodes(); ++node)
      islands_[islands.of_node(node)].nodes.push_back(node);
    for (std::size_t stock = 0; stock < spec.stocks.size(); ++stock) {
      islands_[islands.of_stock(stock)].stocks.push_back(stock);
    }
    for (const Shock& shock : spec.shocks)
      islands_[islands.of_node(shock.parts[0])].is_shocked = true;
    for (const Input& input : inputs) {
      Island& island = islands_[*islands.of_input(input)];
      const Lever lever = pull_of(spec, input).lever;
      island.may_change_nature |= lever == Lever::other;
      island.may_gain_units |= lever == Lever::count;
    }
    if (measure.kind >= Kind::sufficiency) {
      seen_.push_back(islands.of_stock(measure.subject));
      return;
    }
    for (const NodeId node : nodes_under(spec, measure.subject))
      seen_.push_back(islands.of_node(node));
    vital_ = series_members(spec, measure.subject);
  }

  [[nodiscard]] Trend trend(std::size_t label, const Pull& pull) const {
    if (!spec_->stops_while_down && std::ranges::count(seen_, label) == 0) return flat;
    const Island& island = islands_.at(label);
    // Until a demand waits, the number of spares makes no difference to anything.
    if (measure_->kind == Kind::sufficiency) {
      const bool is_own = pull.lever == Lever::spares && pull.owner == measure_->subject;
      return is_own && !spec_->stocks[pull.owner].reorder ? rising : unknown;
    }
    if (island.may_change_nature || spec_->stops_while_down) return unknown;
    return chained(with_health(*measure_), chained(health(island, pull), pull.direction));
  }

 private:
  [[nodiscard]] Trend health(const Island& island, const Pull& pull) const {
    if (island.nodes.empty()) return health_of_stock(island, pull);
    if (pull.lever == Lever::spares && fails_with_first_wait(island)) return rising;
    if (island.nodes.size() > 1 || island.is_shocked) return unknown;
    const Part& part = spec_->parts[island.nodes[0]];
    if (!part.switch_over.is_perfect() || part.load.size() > 1) return unknown;
    if (is_birth_and_death(part, island)) {
      if (pull.lever == Lever::count && part.stock) return unknown;
      return pull.lever == Lever::upkeep_time ? falling : rising;
    }
    // One more unit takes nothing from the others.
    const bool is_apart =
        !part.crew && !part.stock && (part.idle_ageing == 1 || (!part.repair && !part.replace_at));
    return pull.lever == Lever::count && is_apart ? rising : unknown;
  }

  /// The demands come from outside, so only the deliveries can change.
  [[nodiscard]] Trend health_of_stock(const Island& island, const Pull& pull) const {
    if (island.stocks.size() == 1) {
      const Stock& stock = spec_->stocks[pull.owner];
      if (stock.refill_every && stock.resupply) return unknown;
      if (stock.reorder) return pull.lever == Lever::reorder_point ? rising : unknown;
    } else if (std::ranges::any_of(island.stocks, [&](std::size_t stock) {
                 return spec_->stocks[stock].reorder || spec_->stocks[stock].refill_every;
               })) {
      return unknown;
    }
    for (std::optional stock = measure_->subject; stock; stock = spec_->stocks[*stock].from) {
      if (*stock == pull.owner) return pull.lever == Lever::upkeep_time ? falling : rising;
    }
    return flat;
  }

  /// Whether the first demand that waits is the subject's first failure, if none came before.
  [[nodiscard]] bool fails_with_first_wait(const Island& island) const {
    const Kind kind = measure_->kind;
    if (kind != Kind::reliability && kind != Kind::mttf && kind != Kind::life_quantile)
      return false;
    if (island.stocks.size() != 1 || island.may_gain_units) return false;
    const Stock& stock = spec_->stocks[island.stocks[0]];
    if (stock.demand || stock.reorder) return false;
    return std::ranges::all_of(island.nodes, [&](NodeId node) {
      return spec_->is_part(node) && std::ranges::binary_search(vital_, node) &&
             spec_->parts[node].need == spec_->parts[node].count;
    });
  }

  /// Whether its state is just the number of units out, for repair or else for resupply.
  [[nodiscard]] bool is_birth_and_death(const Part& part, const Island& island) const {
    const auto is_memoryless = [](const std::optional<Law>& law) {
      return !law || law->exponential_rate();
    };
    if (!part.life || !is_memoryless(part.life) || part.inspect_every || part.replace_at ||
        part.starts_down || island.stocks.size() > 1) {
      return false;
    }
    if (!part.stock) return is_memoryless(part.repair);
    const Stock& stock = spec_->stocks[*part.stock];
    return part.repair->max() == 0 && is_memoryless(stock.resupply) && !stock.demand &&
           !stock.reorder && !stock.refill_every;
  }

  const Spec* spec_;
  const Measure* measure_;
  std::map<std::size_t, Island> islands_;
  std::vector<std::size_t> seen_;  ///< The islands that the subject lies on.
  std::vector<NodeId> vital_;
};

}  // namespace

Response response_of(const Spec& spec, const Measure& measure, std::span<const Input> inputs) {
  Response response{std::vector(inputs.size(), unknown), in_argument(measure),
                    product_of(spec, measure, inputs)};
  const Islands islands(spec, {});
  const bool has_subject = measure.kind <= Kind::unit_failures || measure.kind >= Kind::sufficiency;
  const auto is_placed = [&](const Input& input) { return islands.of_input(input).has_value(); };
  if (!has_subject || !std::ranges::all_of(inputs, is_placed)) return response;
  const Rules rules(spec, measure, islands, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    response.trends[i] = rules.trend(*islands.of_input(inputs[i]), pull_of(spec, inputs[i]));
  }
  return response;
}

}  // namespace relsim::system
