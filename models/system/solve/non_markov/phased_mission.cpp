// Parts that are never repaired, in phases of fixed length. A system that is up at the end of a
// phase was so all through it, and all through that phase in earlier rounds. So it has not failed
// if it was up at the latest moment of each phase, and each part is down from one of these on.
#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/same_instant.hpp"
#include "models/system/solve/structure/structure_function.hpp"
#include "sim/exact/binomial.hpp"

namespace relsim::system::solver {
namespace {

/// A moment of the mission: so many whole rounds, then the phases before this one, then a time.
struct Checkpoint {
  double rounds;
  std::size_t phase;
  double time;
};

class Mission {
 public:
  Mission(const Context& context, std::vector<NodeId> systems, std::vector<NodeId> parts,
          std::vector<Unit> units, bool remembers)
      : spec_(context.spec),
        deadline_(context.deadline),
        systems_(std::move(systems)),
        parts_(std::move(parts)),
        units_(std::move(units)),
        remembers_(remembers),
        odds_(parts_.size()) {
    for (const Phase& phase : spec_.phases) {
      lengths_.push_back(phase.lasts ? phase.lasts->min() : forever);
      starts_.push_back(starts_.back() + lengths_.back());
    }
  }

  /// The last is the length of a round.
  [[nodiscard]] const std::vector<double>& starts() const { return starts_; }

  InstantValue read(const Query& query) {
    const std::vector<Checkpoint> checkpoints = checkpoints_by(query.time);
    for (std::size_t part = 0; part < parts_.size(); ++part)
      follow(part, checkpoints, query.with_flows);
    BddProbability& lasts = structure_for(checkpoints);
    lasts.evaluate(odds_);
    return {lasts.probability(0), query.with_flows ? lasts.rate_of_falling(0) : 0};
  }

 private:
  struct Structure {
    std::vector<Outcome> outcomes;
    std::optional<BddProbability> odds;
  };

  [[nodiscard]] std::vector<Checkpoint> checkpoints_by(double t) const {
    const std::size_t phases = lengths_.size();
    const double round = starts_.back();
    const double rounds = round == forever ? 0 : whole_periods(t, round);
    const double into_round = rounds == forever ? 0 : rounds == 0 ? t : t - rounds * round;
    const double slack = t == forever ? 0 : end_of_instant(t) - t;
    std::size_t now = 0;
    while (now + 1 < phases && starts_[now + 1] <= into_round + slack) ++now;
    std::vector<Checkpoint> checkpoints;
    for (std::size_t phase = now + 1; remembers_ && rounds > 0 && phase < phases; ++phase)
      checkpoints.push_back({rounds - 1, phase, lengths_[phase]});
    for (std::size_t phase = 0; remembers_ && phase < now; ++phase)
      checkpoints.push_back({rounds, phase, lengths_[phase]});
    checkpoints.push_back({rounds, now, std::max(0.0, into_round - starts_[now])});
    return checkpoints;
  }

  [[nodiscard]] double load_on(NodeId part, std::size_t phase) const {
    return spec_.phases[phase].load.empty() ? 1 : spec_.phases[phase].load[part];
  }

  /// Returns the time in which the part would have aged as much with no phases.
  [[nodiscard]] double ageing_by(NodeId part, const Checkpoint& moment) const {
    double sum = 0;
    for (std::size_t phase = 0; phase < lengths_.size(); ++phase) {
      const double whole = moment.rounds + (phase < moment.phase ? 1 : 0);
      const double time =
          (whole > 0 ? whole * lengths_[phase] : 0) + (phase == moment.phase ? moment.time : 0);
      if (load_on(part, phase) > 0) sum += load_on(part, phase) * time;
    }
    return sum;
  }

  /// The outcome of a part is the number of checkpoints at which it is up.
  void follow(std::size_t index, const std::vector<Checkpoint>& checkpoints, bool with_flows) {
    const Part& part = spec_.parts[parts_[index]];
    GroupDistribution& odds = odds_[index];
    odds.probabilities.clear();
    Probability before{1, 0};
    InstantValue unit;
    for (const Checkpoint& moment : checkpoints) {
      unit =
          units_[index].read({.time = ageing_by(parts_[index], moment), .with_flows = with_flows});
      const Probability up = at_least(part.need, part.count, unit.up);
      odds.probabilities.push_back(
          std::max(0.0, up.no < 0.5 ? up.no - before.no : before.yes - up.yes));
      before = up;
    }
    odds.probabilities.push_back(before.yes);
    if (!with_flows) return;
    const double critical = load_on(parts_[index], checkpoints.back().phase) * part.count *
                            exactly(part.need - 1, part.count - 1, unit.up);
    odds.flows = {{checkpoints.size(), checkpoints.size() - 1,
                   critical == 0 ? 0 : critical * unit.failure_rate}};
  }

  BddProbability& structure_for(const std::vector<Checkpoint>& checkpoints) {
    const std::size_t bits = checkpoints.size();
    Structure& structure = structures_[{bits, checkpoints.back().phase}];
    if (structure.odds) return *structure.odds;
    structure.outcomes.assign(bits + 1, Outcome(bits, false));
    for (std::size_t up = 0; up <= bits; ++up)
      std::fill_n(structure.outcomes[up].begin(), up, true);
    DecisionDiagram diagram(deadline_);
    DecisionDiagram::Ref all = DecisionDiagram::always;
    for (std::size_t bit = 0; bit < bits; ++bit) {
      NodeFunctions functions(spec_.nodes());
      for (std::size_t part = 0; part < parts_.size(); ++part)
        functions[parts_[part]] =
            diagram.variable(static_cast<DecisionDiagram::Variable>(part * bits + bit));
      const NodeId system = systems_[checkpoints[bit].phase];
      build_blocks(spec_, {system}, functions, diagram, deadline_);
      all = diagram.both(all, *functions[system]);
    }
    const std::vector<const std::vector<Outcome>*> groups(parts_.size(), &structure.outcomes);
    return structure.odds.emplace(diagram, std::vector{all}, groups, deadline_);
  }

  const Spec& spec_;
  Deadline deadline_;
  std::vector<NodeId> systems_;  ///< Each phase has one.
  std::vector<NodeId> parts_;
  std::vector<Unit> units_;
  bool remembers_;  ///< Whether an earlier failure counts.
  std::vector<double> lengths_, starts_{0};
  std::vector<GroupDistribution> odds_;
  std::map<std::pair<std::size_t, std::size_t>, Structure> structures_;
};

std::optional<Process> phased_mission_process(Context& context, const Module& module, View view) {
  const Spec& spec = context.spec;
  const auto is_passive = [&](NodeId node) {
    return spec.is_part(node) ? units_are_independent(context, node)
                              : !context.dependence.tracks_members(node);
  };
  if (!module.follows_phases || !context.dependence.has_fixed_phases() ||
      !module.has_plain_output() || (view != View::first_failure && view != View::running) ||
      !std::ranges::all_of(module.nodes, is_passive)) {
    return std::nullopt;
  }
  const NodeId top = module.outputs.front().node;
  const bool is_phased = !spec.is_part(top) && spec.block(top).kind == Block::Kind::phased;
  const std::vector<NodeId> parts =
      leaves_in_order(spec, {top}, [&](NodeId node) { return spec.is_part(node); });
  Traits traits{.method = "phased mission", .jumps = is_phased, .falls_at_dates = is_phased};
  std::vector<Unit> units;
  for (const NodeId part : parts) {
    const std::optional<Unit> unit =
        unit_of(spec, spec.parts[part], View::first_failure, context.deadline);
    if (!unit || unit->traits.jumps) return std::nullopt;
    // The loads move the times at which a life bends.
    traits.lists_all_jumps &=
        std::ranges::all_of(unit->traits.kinks, [](double kink) { return kink == 0; });
    units.push_back(*unit);
  }
  const auto mission = std::make_shared<Mission>(
      context, is_phased ? spec.block(top).members : std::vector(spec.phases.size(), top), parts,
      std::move(units), is_phased && view == View::first_failure);
  const std::vector<double>& starts = mission->starts();
  for (std::size_t phase = 0; phase < spec.phases.size(); ++phase) {
    if (starts.back() == forever) traits.kinks.push_back(starts[phase]);
    if (starts.back() != forever) traits.beats.push_back({starts.back(), starts[phase]});
  }
  Process process =
      up_or_down(traits, [mission](const Query& query) { return mission->read(query); });
  process.is_last_resort = true;
  return process;
}

}  // namespace

constexpr Method phased_mission{
    {"the method for a phased mission",
     {Feature::redundancy, Feature::fixed_survival, Feature::failure_probability,
      Feature::standby_ageing, Feature::load_factor, Feature::load_sharing, Feature::starts_down,
      Feature::voting_block, Feature::standby_block, Feature::network_block, Feature::failure_modes,
      Feature::initial_age, Feature::phases, Feature::phased_block}},
    phased_mission_process};

}  // namespace relsim::system::solver
