#include "models/system/simulate/draws.hpp"

namespace relsim::system {
namespace {

const Law* address_of(const std::optional<Law>& law) { return law ? &*law : nullptr; }

std::vector<const Law*> lives_and_repairs(const Spec& spec) {
  std::vector<const Law*> laws;
  for (const Part& part : spec.parts) {
    laws.insert(laws.end(), {address_of(part.life), address_of(part.repair)});
  }
  return laws;
}

}  // namespace

Draws::Draws(const Spec& spec) : pools_(lives_and_repairs(spec)), purposes_(2 * spec.parts.size()) {
  for (const Part& part : spec.parts) {
    add(address_of(part.life));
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

void Draws::restart(StreamAddress address) {
  for (const std::size_t purpose : random_) variates_[purpose]->restart(address / purpose);
  coins_.restart(address / variates_.size());
  if (pools_.in_use()) pools_.restart(address / (variates_.size() + 1));
}

}  // namespace relsim::system
