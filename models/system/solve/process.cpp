#include "models/system/solve/process.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::system::solver {

void Traits::add_law(const Law& law) {
  if (law.exponential_rate()) return;
  if (const auto* mixture = law.mixture()) {
    for (const Law& member : mixture->laws) add_law(member);
    return;
  }
  const std::vector<double> more = law.kinks();
  kinks.insert(kinks.end(), more.begin(), more.end());
  if (!law.atoms().empty()) {
    jumps = true;
  } else if (const double spread = std::sqrt(law.variance()); spread < 0.1 * law.mean()) {
    kinks.push_back(law.mean());
    steepest_fall = std::min(steepest_fall, spread);
  }
}

void Traits::add(const Traits& other) {
  kinks.insert(kinks.end(), other.kinks.begin(), other.kinks.end());
  beats.insert(beats.end(), other.beats.begin(), other.beats.end());
  jumps |= other.jumps;
  falls_at_dates |= other.falls_at_dates;
  lists_all_jumps &= other.lists_all_jumps;
  steepest_fall = std::min(steepest_fall, other.steepest_fall);
  clockwork_units += other.clockwork_units;
  if (other.mesh_spread) need_mesh(*other.mesh_spread);
}

Process up_or_down(Traits traits, std::function<InstantValue(const Query&)> read) {
  const auto look = [read = std::move(read)](const Query& query, GroupDistribution& odds) {
    const InstantValue reading = read(query);
    odds.probabilities = {reading.up.no, reading.up.yes};
    if (query.with_flows) odds.flows = {{1, 0, reading.failure_rate}};
  };
  return {{{false}, {true}}, look, std::move(traits)};
}

Process mean_life_only(double mean_life, std::string method, const std::string& reason) {
  Process process = up_or_down({std::move(method)},
                               [reason](const Query&) -> InstantValue { throw NoExact(reason); });
  process.mean_life = [mean_life] { return mean_life; };
  return process;
}

}  // namespace relsim::system::solver
