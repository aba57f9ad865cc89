#include "models/queue/solve/chain/phase_type.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

struct Branch {
  double weight;
  Law::Erlang erlang;
};

bool list_branches(const Law& law, double weight, std::vector<Branch>& branches) {
  if (const auto erlang = law.erlang()) {
    branches.push_back({weight, *erlang});
    return true;
  }
  const Law::Mixture* const mixture = law.mixture();
  if (mixture == nullptr || law.shift() != 0) return false;
  for (std::size_t i = 0; i < mixture->laws.size(); ++i) {
    if (!list_branches(mixture->laws[i], weight * mixture->weights[i], branches)) return false;
  }
  return true;
}

}  // namespace

// The first stage is as fast as the fastest branch, and the branch is chosen when it ends. For a
// slower branch that end is only sometimes the end of its own first stage.
PhaseType::PhaseType(const Law& law, const std::string& what) : moves_(1) {
  constexpr int max_stages = 400'000;
  std::vector<Branch> branches;
  if (!list_branches(law, 1, branches)) {
    throw NoExact(fmt::format("{} is not exponential or Erlang, or a mixture of those", what));
  }
  double fastest = 0;
  for (const Branch& branch : branches) fastest = std::max(fastest, branch.erlang.rate);
  // For each rate, the stages that have 0, 1, 2... stages of that rate to go.
  std::map<double, std::vector<int>> ladders;
  const auto stage_with = [&](int to_go, double rate) {
    if (to_go + stages() > max_stages) throw NoExact(what + " has too many stages");
    std::vector<int>& ladder = ladders.try_emplace(rate, 1, done).first->second;
    while (std::ssize(ladder) <= to_go) {
      moves_.push_back({{ladder.back(), rate}});
      ladder.push_back(stages() - 1);
    }
    return ladder[static_cast<std::size_t>(to_go)];
  };
  std::vector<Move> first;
  for (const auto& [weight, erlang] : branches) {
    first.push_back({stage_with(erlang.phases - 1, erlang.rate), weight * erlang.rate});
    if (erlang.rate == fastest) continue;
    first.push_back({stage_with(erlang.phases, erlang.rate), weight * (fastest - erlang.rate)});
  }
  moves_.front() = std::move(first);
}

double multisets(double things, double kinds) {
  double ways = 1;
  for (int i = 1; i <= std::min(things, kinds - 1) && ways < 1e30; ++i) {
    ways *= (std::max(things, kinds - 1) + i) / i;
  }
  return ways;
}

}  // namespace relsim::queue
