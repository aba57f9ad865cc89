#include "sim/random/pools.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace relsim {
namespace {

constexpr std::size_t min_pooled_purposes = 1024;
constexpr std::size_t max_pools_in_cache = 256;

struct Scaled {
  Law form;
  double scale;
};

Scaled without_scale(const Law& law) {
  if (const auto value = law.constant_value()) return {Law::constant(1), *value};
  if (law.shift() != 0) return {law, 1};
  const Law::Family* const family = &law.family();
  if (const auto* exponential = std::get_if<Law::Exponential>(family)) {
    return {Law::exponential(1), 1 / exponential->rate};
  }
  if (const auto* gamma = std::get_if<Law::Gamma>(family)) {
    return {Law(Law::Gamma{gamma->shape, 1}), gamma->scale};
  }
  if (const auto* weibull = std::get_if<Law::Weibull>(family)) {
    return {Law(Law::Weibull{weibull->shape, 1}), weibull->scale};
  }
  if (const auto* lognormal = std::get_if<Law::Lognormal>(family)) {
    return {Law(Law::Lognormal{0, lognormal->sigma}), std::exp(lognormal->mu)};
  }
  return {law, 1};
}

}  // namespace

Pools::Pools(const std::vector<const Law*>& laws) {
  const auto purposes = laws.size() - static_cast<std::size_t>(std::ranges::count(laws, nullptr));
  if (purposes < min_pooled_purposes) return;
  std::vector<Law> forms;
  std::vector<std::size_t> users;
  taps_.resize(laws.size());
  std::map<double, std::vector<std::size_t>> pools_by_mean;
  for (std::size_t purpose = 0; purpose < laws.size(); ++purpose) {
    if (laws[purpose] == nullptr) continue;
    const Scaled scaled = without_scale(*laws[purpose]);
    std::vector<std::size_t>& candidates = pools_by_mean[scaled.form.mean()];
    auto pool =
        std::ranges::find_if(candidates, [&](std::size_t at) { return forms[at] == scaled.form; });
    if (pool == candidates.end()) {
      pool = candidates.insert(pool, forms.size());
      forms.push_back(scaled.form);
      users.push_back(0);
    }
    ++users[*pool];
    taps_[purpose] = {scaled.scale, *pool};
  }
  in_use_ = true;
  has_many_pools_ = forms.size() > max_pools_in_cache;
  forms_ = std::make_shared<const std::vector<Law>>(std::move(forms));
  pools_.reserve(users.size());
  for (std::size_t pool = 0; pool < users.size(); ++pool) {
    pools_.emplace_back((*forms_)[pool], purposes / users[pool]);
  }
}

void Pools::restart(StreamAddress address) {
  for (std::size_t pool = 0; pool < pools_.size(); ++pool) pools_[pool].restart(address / pool);
}

}  // namespace relsim
