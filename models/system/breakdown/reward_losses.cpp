#include <algorithm>

#include <fmt/core.h>

#include "models/system/breakdown/survey.hpp"

namespace relsim::system {
namespace {

/// Returns the written parts whose state a reward reads, ascending.
std::vector<NodeId> parts_behind(const BreakdownSurvey& survey, const Reward& reward) {
  const Spec& spec = survey.spec;
  std::vector<bool> is_read(spec.parts.size());
  for (const std::size_t input : reward.level.variables()) {
    if (input > spec.nodes()) continue;
    for (const NodeId part : spec.parts_in(input == spec.nodes() ? *spec.system : input))
      is_read[part] = true;
  }
  std::vector<NodeId> parts = survey.written_parts();
  std::erase_if(parts, [&](NodeId part) { return !is_read[part]; });
  return parts;
}

}  // namespace

void rank_reward_losses(BreakdownSurvey& survey, double effort) {
  constexpr std::size_t max_rewards = 4;
  constexpr double events = 800'000, cost_of_a_node = 0.04, precision = 0.03;
  const Spec& spec = survey.spec;
  const std::size_t count = std::min(spec.rewards.size(), max_rewards);
  if (count == 0) return;
  if (count < spec.rewards.size())
    survey.left_out.push_back(fmt::format("Only the first {} rewards are broken down.", count));
  std::vector<Observable> observables;
  std::vector<std::vector<Portion>> losses(count);
  std::vector<ShortRun::Sum> full_levels(count);
  const auto add = [&](const Observable& observable) {
    observables.push_back(survey.over_window(observable));
    return ShortRun::Term{observables.size() - 1};
  };
  for (std::size_t id = 0; id < count; ++id) {
    for (const NodeId part : parts_behind(survey, spec.rewards[id])) {
      losses[id].push_back(
          {spec.written_name(part),
           {add({.kind = Observable::Kind::reward_loss, .subject = id, .detail = part})}});
    }
    full_levels[id] = sum_of(losses[id]);
    full_levels[id].push_back(add({Observable::Kind::reward, id}));
  }
  ShortRun run(survey.experiment(std::move(observables), cost_of_a_node), survey.settings, 0);
  const auto lost = [&](std::size_t id) { return run.ratio(sum_of(losses[id]), full_levels[id]); };
  run.run(effort * events / static_cast<double>(count), survey.deadline, [&] {
    for (std::size_t id = 0; id < count; ++id) {
      const std::optional<Amount> share = lost(id);
      if (!share || share->high - share->low > precision * share->value) return false;
    }
    return true;
  });
  survey.found.events += run.events();
  for (std::size_t id = 0; id < count; ++id) {
    const std::string& name = spec.rewards[id].name;
    const std::optional<Amount> total = lost(id);
    if (!total || !(run.sum(sum_of(losses[id])) > 0)) {
      survey.left_out.push_back(
          fmt::format("A short simulation saw no loss of `{}` through failures.", name));
      continue;
    }
    Ranking& ranking =
        survey.found.rankings.emplace_back(rank(Ranking::Kind::reward_loss, run, losses[id]));
    ranking.reward = name;
    ranking.total = *total;
    for (Ranking::Row& row : ranking.rows) row.share.is_rough |= total->is_rough;
  }
}

}  // namespace relsim::system
