#include "models/system/simulate/draws.hpp"

#include <algorithm>

namespace relsim::system {
namespace {

const Law* address_of(const std::optional<Law>& law) { return law ? &*law : nullptr; }

std::vector<const Law*> lives_and_repairs(const Spec& spec) {
  std::vector<const Law*> laws;
  for (const Part& part : spec.parts) {
    laws.insert(laws.end(), {address_of(part.failure.life), address_of(part.repair)});
  }
  return laws;
}

}  // namespace

Draws::Draws(const Spec& spec) : pools_(lives_and_repairs(spec)), purposes_(2 * spec.parts.size()) {
  for (const Part& part : spec.parts) {
    add(address_of(part.failure.life));
    add(address_of(part.repair));
    add(part.replace_at ? &part.replacement : nullptr);
  }
  first_delay_ = variates_.size();
  for (const Part& part : spec.parts) add(address_of(part.switch_over.delay));
  for (const Block& block : spec.blocks) add(address_of(block.switch_over.delay));
  first_shock_ = variates_.size();
  for (const Shock& shock : spec.shocks) add(&shock.every);
  first_stock_ = variates_.size();
  for (const Stock& stock : spec.stocks) {
    add(address_of(stock.resupply));
    add(address_of(stock.demand));
  }
}

void Draws::add(const Law* law) {
  std::optional<Variates>& variates = variates_.emplace_back();
  if (law == nullptr) return;
  variates.emplace(*law, purposes_);
  if (!law->constant_value()) random_.push_back(variates_.size() - 1);
}

bool Draws::let_force(const Spec& spec, double mission) {
  pools_ = Pools();
  bool is_rare = false;
  const auto force = [&](Variates& variates, std::optional<Tail> tail) {
    is_rare |= tail.has_value();
    variates.let_force(std::move(tail), choices_);
  };
  // Only the far end of any law outlasts a long time reserve.
  const bool has_reserve =
      std::ranges::any_of(spec.blocks, [](const Block& block) { return block.time_reserve > 0; });
  const auto force_long = [&](Variates& variates) {
    if (has_reserve || has_long_tail(variates.law())) force(variates, Tail::upper(variates.law()));
  };
  const auto note_trial = [&](double chance) {
    is_rare |= chance > 0 && chance < Choices::rare_trial;
  };
  for (NodeId id = 0; id < spec.nodes(); ++id) {
    const Switch& rules =
        spec.is_part(id) ? spec.parts[id].switch_over : spec.block(id).switch_over;
    note_trial(1 - rules.success);
    if (rules.delay) force_long(switch_delay(id));
    if (!spec.is_part(id)) continue;
    const Part& part = spec.parts[id];
    note_trial(1 - part.survival.value_or(1));
    if (part.failure.has_life() && !part.survival) {
      force(life(id),
            Tail::lower(*part.failure.life, std::min(mission, part.replace_at.value_or(mission))));
    }
    if (part.repair) force_long(repair(id));
    if (part.replace_at) force_long(replacement(id));
  }
  for (const Shock& shock : spec.shocks) note_trial(shock.probability);
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (spec.stocks[id].resupply) force_long(resupply(id));
  }
  return is_rare;
}

void Draws::restart(StreamAddress address) {
  for (const std::size_t purpose : random_) variates_[purpose]->restart(address / purpose);
  choices_.restart(address / variates_.size());
  if (pools_.in_use()) pools_.restart(address / (variates_.size() + 1));
}

}  // namespace relsim::system
