#include "models/system/solve/non_markov/sum_of_lives.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "models/system/solve/non_markov/pair.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

std::optional<Process> in_closed_form(const std::vector<Lives>& lives, double success) {
  std::vector<Terms> sum;
  for (const Lives& some : lives) {
    if (!some.law) return std::nullopt;
    sum.push_back({*some.law, some.count});
  }
  const std::optional<Law> law = law_of_sum(sum, success);
  if (!law) return std::nullopt;
  Unit whole = unit_of_one_life(*law);
  whole.traits.method = "convolution in closed form";
  return up_or_down(whole.traits, whole.read);
}

std::optional<Process> as_pair(const std::vector<Lives>& lives, double success,
                               const Deadline& deadline) {
  const bool are_two = lives.size() <= 2 && lives.front().count == (lives.size() == 1 ? 2 : 1) &&
                       lives.back().count == lives.front().count;
  const auto is_smooth = [](const Lives& some) { return some.law && !some.has_atoms; };
  if (!are_two || !std::all_of(lives.begin(), lives.end(), is_smooth)) return std::nullopt;
  return pair_process({*lives.front().law, *lives.back().law, 0, success}, deadline);
}

Lattice add_up(const std::vector<Lives>& lives, double success, const Mesh& mesh,
               const Deadline& deadline) {
  std::optional<Lattice> rest;
  const auto put_first = [&](const Lattice& life) {
    rest = rest ? life.plus(rest->with_chance(success), deadline) : life;
  };
  for (std::size_t index = lives.size(); index-- > 0;) {
    const Lives& some = lives[index];
    const Lattice life = Lattice::of(some.time, mesh, deadline);
    if (success == 1) {
      put_first(life.times(some.count, deadline));
      continue;
    }
    for (int added = 0; added < some.count; ++added) put_first(life);
  }
  return *rest;
}

std::optional<Process> on_a_mesh(const std::vector<Lives>& lives, double success,
                                 const Deadline& deadline) {
  // A mesh cannot tell on which side of an atom of the sum a time lies.
  const auto has_atoms = [](const Lives& some) { return some.has_atoms; };
  if (std::all_of(lives.begin(), success < 1 ? lives.begin() + 1 : lives.end(), has_atoms)) {
    return std::nullopt;
  }
  double spread = 0;
  std::vector<double> kinks;
  for (const Lives& some : lives) {
    kinks.insert(kinks.end(), some.time.kinks.begin(), some.time.kinks.end());
    if (!some.has_atoms) spread = std::max(spread, std::sqrt(some.variance));
  }
  if (success < 1) spread = std::sqrt(lives.front().variance);

  const auto solved = std::make_shared<std::optional<std::pair<Mesh, MeshedTime>>>();
  const auto read = [=](const Query& query) {
    if (query.time == forever) return InstantValue{{0, 1}};
    if (query.time == 0) return InstantValue{{1, 0}, NAN};  // A mesh cannot give the density at 0.
    if (!*solved || (*solved)->first != query.mesh) {
      solved->emplace(query.mesh,
                      MeshedTime(add_up(lives, success, query.mesh, deadline), query.mesh));
    }
    const MeshedTime& sum = (*solved)->second;
    return InstantValue{sum.outlasts(query.time), sum.density(query.time)};
  };
  Process process =
      up_or_down({.method = "numerical convolution", .kinks = kinks, .mesh_spread = spread}, read);
  process.is_last_resort = true;
  return process;
}

void add_moments(Process& process, const std::vector<Lives>& lives, double success) {
  double mean = 0;
  double variance = 0;
  for (std::size_t index = lives.size(); index-- > 0;) {
    const Lives& some = lives[index];
    const int together = success == 1 ? some.count : 1;
    for (int added = 0; added < some.count; added += together) {
      variance = together * some.variance + success * (variance + (1 - success) * mean * mean);
      mean = together * some.mean + success * mean;
    }
  }
  process.mean_life = [mean] { return mean; };
  process.life_variance = [variance] { return variance; };
}

}  // namespace

Lives Lives::of(const Law& law, int count) {
  return {law, Lifetime::of(law), law.mean(), law.variance(), !law.atoms().empty(), count};
}

Process sum_of_lives(const std::vector<Lives>& lives, double success, const Deadline& deadline) {
  std::optional<Process> process = in_closed_form(lives, success);
  if (!process) process = as_pair(lives, success, deadline);
  if (!process) process = on_a_mesh(lives, success, deadline);
  if (!process) {
    process = mean_life_only(0, "sum of lives", "the sum of the lives has too many fixed values");
  }
  add_moments(*process, lives, success);
  return *process;
}

}  // namespace relsim::system::solver
