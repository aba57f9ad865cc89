#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/system/simulate/causes/causes.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::system {
namespace {

/// States are taken in bands of rarity, each this much rarer than the one before.
constexpr double band_ratio = 16;
constexpr int rarity_bands = 14;
/// With no more inputs than this, each is also tried alone, since their effects may cancel.
constexpr std::size_t max_inputs_tried_alone = 16;

/// How far a reward can move in states of a given rarity.
class RewardRange {
 public:
  RewardRange(const Spec& spec, const Expression& level, const OutageApproximation& usual,
              std::size_t phase)
      : spec_(spec),
        level_(level),
        usual_(usual),
        inputs_(level.variables()),
        values_(spec.nodes() + 1, 1) {
    for (NodeId id = 0; id < spec.parts.size(); ++id) values_[id] = spec.parts[id].count;
    for (const Copies& copies : spec.copies)
      values_[copies.nodes.front()] *= static_cast<double>(copies.nodes.size());
    for (std::size_t each = 0; each < spec.phases.size(); ++each)
      values_.push_back(each == phase ? 1 : 0);
    std::erase_if(inputs_, [&](std::size_t input) { return input > spec.nodes(); });
    sound_ = values_;
    sound_level_ = level.evaluate(values_);
  }

  [[nodiscard]] double sound_level() const { return sound_level_; }

  /// The level that differs most from the sound one, among states that have this chance through
  /// what lasts into the bin. All such inputs are taken together, which errs on the safe side.
  double farthest(std::size_t bin, double chance) {
    double found = sound_level_;
    const auto try_level = [&] {
      const double level = level_.evaluate(values_);
      if (std::isfinite(level) && std::abs(level - sound_level_) > std::abs(found - sound_level_))
        found = level;
    };
    for (std::size_t i = 0; i < inputs_.size() && inputs_.size() <= max_inputs_tried_alone; ++i) {
      values_[inputs_[i]] = worst(inputs_[i], bin, chance);
      try_level();
      values_[inputs_[i]] = sound_[inputs_[i]];
    }
    for (const std::size_t input : inputs_) values_[input] = worst(input, bin, chance);
    try_level();
    for (const std::size_t input : inputs_) values_[input] = sound_[input];
    return found;
  }

 private:
  [[nodiscard]] double worst(std::size_t input, std::size_t bin, double chance) const {
    const auto growth = [bin](const Curve& curve) {
      return curve[bin] - (bin > 0 ? curve[bin - 1] : 0);
    };
    const NodeId node = input == spec_.nodes() ? *spec_.system : input;
    const bool goes_down = growth(usual_.profiles[node].down) >= chance;
    if (spec_.is_copied(input)) return worst_of_copies(input, bin, chance);
    if (!spec_.is_part(input)) return goes_down ? 0 : 1;
    const Part& part = spec_.parts[input];
    const UnitRates::Rates& rates = usual_.rates.parts[input];
    const Curve& window = usual_.parts[input].window();
    const double unsound = part.count * part.unsound_chance();
    const double mean_out = part.count * rates.total() * window[bin] + unsound;
    const double fresh = bin > 0 && window[bin] > 0 ? growth(window) / window[bin] : 1;
    // The most units that are out with this chance, by bisection.
    int out = goes_down ? part.count - part.need + 1 : 0;
    for (int too_many = part.count + 1; too_many > out + 1;) {
      const int middle = (out + too_many) / 2;
      const double struck =
          rates.shocks * growth(window) * binomial_at_least(middle, part.count, rates.shock_chance);
      (std::max(fresh * poisson_at_least(middle, mean_out), struck) >= chance ? out : too_many) =
          middle;
    }
    return part.count - out;
  }

  /// A shock may take all copies out. Otherwise they are taken for independent.
  [[nodiscard]] double worst_of_copies(NodeId node, std::size_t bin, double chance) const {
    const auto growth = [bin](const Curve& curve) {
      return curve[bin] - (bin > 0 ? curve[bin - 1] : 0);
    };
    const double all = sound_[node];
    double share_out = usual_.profiles[node].down[bin];
    double fresh = growth(usual_.profiles[node].down);
    double struck = 0;
    for (const NodeId part : spec_.parts_in(node)) {
      const Curve& window = usual_.parts[part].window();
      const UnitRates::Rates& rates = usual_.rates.parts[part];
      struck += rates.shocks * growth(window);
      if (part != node) continue;
      share_out =
          std::max(share_out, rates.total() * window[bin] + spec_.parts[part].unsound_chance());
      fresh = std::max(fresh, rates.total() * growth(window));
    }
    if (struck >= chance) return 0;
    if (!(share_out > 0)) return all;
    double out = 0;
    for (double too_many = all + 1; too_many > out + 1;) {
      const double middle = std::floor((out + too_many) / 2);
      (fresh / share_out * poisson_at_least(middle, all * share_out) >= chance ? out : too_many) =
          middle;
    }
    return all - out;
  }

  const Spec& spec_;
  const Expression& level_;
  const OutageApproximation& usual_;
  std::vector<std::size_t> inputs_;
  std::vector<double> values_, sound_;
  double sound_level_;
};

void add_rare_levels(const Reward& reward, const Measure& measure, const OutageApproximation& usual,
                     RewardRange& range, CauseList& list) {
  const bool at_a_time = measure.kind == Measure::Kind::reward_at;
  for (std::size_t bin = 0; bin < usual.grid.size; ++bin) {
    if (at_a_time && usual.grid.start[bin] > measure.argument) break;
    const double duration = usual.grid.middle[bin];
    double last_level = range.sound_level();
    for (int band = 1; band <= rarity_bands; ++band) {
      const double chance = std::pow(band_ratio, -band);
      const double level = range.farthest(bin, chance);
      if (std::exchange(last_level, level) == level) continue;
      const std::string name =
          fmt::format("the rare states in which `{}` is about {:.2g}", reward.name, level);
      const double share = chance * band_ratio;
      list.add_apart(at_a_time
                         ? Cause{name, share, level}
                         : Cause{name, share / duration,
                                 std::abs(level - range.sound_level()) * duration, 0, duration});
    }
  }
}

}  // namespace

void add_reward_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                       CauseList& list) {
  const Reward& reward = spec.rewards[measure.subject];
  const std::vector<std::size_t> inputs = reward.level.variables();
  const bool reads_phases = !inputs.empty() && inputs.back() > spec.nodes();
  double cycle = 0;
  for (const Phase& phase : spec.phases) cycle += phase.lasts ? phase.lasts->mean() : 0;
  const double first_level = RewardRange(spec, reward.level, usual, 0).sound_level();
  for (std::size_t id = 0; id < (reads_phases ? spec.phases.size() : 1); ++id) {
    RewardRange range(spec, reward.level, usual, id);
    add_rare_levels(reward, measure, usual, range, list);
    if (!reads_phases || !spec.phases[id].lasts) continue;
    const Phase& phase = spec.phases[id];
    const double change = std::abs(id > 0 ? range.sound_level() - first_level : first_level);
    for (const ValueBand& band : value_bands(*phase.lasts)) {
      const std::string name = "the phase `" + phase.name + "`";
      list.add_apart(measure.kind == Measure::Kind::reward_at
                         ? Cause{name, band.chance * band.most / cycle, range.sound_level()}
                         : Cause{name, band.chance / cycle, change * band.most, 0, band.most});
    }
  }
}

}  // namespace relsim::system
