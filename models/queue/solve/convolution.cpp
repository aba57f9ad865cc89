#include "models/queue/solve/convolution.hpp"

#include <algorithm>
#include <utility>

#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

constexpr double max_lattice_size = 1.1e6;
constexpr double max_lattice_products = 3e8;

Weight weight_of(std::int64_t count) { return Weight(static_cast<double>(count)); }

}  // namespace

std::vector<Weight> ServiceCentre::open_weights(std::int64_t closed) const {
  constexpr std::size_t max_open_items = 200'000;
  std::vector<Weight> weights{Weight(1)};
  Weight sum(1);
  for (std::int64_t open = 1; open_load > 0 && (weights.back() / sum).value() > 1e-305; ++open) {
    if (weights.size() == max_open_items) throw NoExact("the open sources fill a station too much");
    weights.push_back(weights.back() * Weight(open_load) * weight_of(closed + open) /
                      (weight_of(open) * weight_of(std::min(closed + open, servers))));
    sum += weights.back();
  }
  return weights;
}

PopulationLattice::PopulationLattice(std::vector<std::int64_t> populations,
                                     const Deadline& deadline)
    : populations_(std::move(populations)), deadline_(deadline), totals_{0} {
  for (const std::int64_t population : populations_) {
    const std::size_t stride = strides_.emplace_back(totals_.size());
    if (static_cast<double>(stride) * static_cast<double>(population + 1) > max_lattice_size) {
      throw NoExact("the populations are too large");
    }
    for (std::size_t index = 0; index < stride * static_cast<std::size_t>(population); ++index) {
      totals_.push_back(totals_[index] + 1);
    }
  }
}

std::int64_t PopulationLattice::items(std::size_t index, std::size_t population) const {
  return static_cast<std::int64_t>(index / strides_[population]) % (populations_[population] + 1);
}

PopulationLattice::Table PopulationLattice::table_of(const ServiceCentre& centre) const {
  Table table(size());
  table[0] = Weight(1);
  for (std::size_t index = 1; index < size(); ++index) {
    for (std::size_t population = 0; population < populations_.size(); ++population) {
      if (items(index, population) == 0) continue;
      table[index] += table[index - stride(population)] * Weight(centre.demands[population]);
    }
    table[index] = table[index] / weight_of(std::min(total(index), centre.servers));
  }
  if (centre.open_load == 0) return table;
  std::vector<Weight> with_open_items;
  for (std::int64_t closed = 0; closed <= totals_.back(); ++closed) {
    deadline_.check();
    Weight& sum = with_open_items.emplace_back();
    for (const Weight weight : centre.open_weights(closed)) sum += weight;
  }
  for (std::size_t index = 0; index < size(); ++index) {
    table[index] = table[index] * with_open_items[static_cast<std::size_t>(total(index))];
  }
  return table;
}

PopulationLattice::Table PopulationLattice::convolved(const Table& first,
                                                      const Table& second) const {
  if (static_cast<double>(size()) * static_cast<double>(size()) / 2 > max_lattice_products) {
    throw NoExact("the populations are too large for stations with several servers");
  }
  Table result(size());
  for (std::size_t left = 0; left < size(); ++left) {
    deadline_.check();
    if (first[left].is_zero()) continue;
    // A sum of indices that passes the size of a population carries, and so loses items.
    for (std::size_t right = 0; left + right < size(); ++right) {
      if (total(left + right) != total(left) + total(right)) continue;
      result[left + right] += first[left] * second[right];
    }
  }
  return result;
}

PopulationLattice::Table PopulationLattice::table_of(
    const std::vector<ServiceCentre>& centres) const {
  // Centres at which no item ever waits act as one.
  ServiceCentre delay{std::vector<double>(populations_.size()), totals_.back()};
  const auto never_queues = [&](const ServiceCentre& centre) {
    return centre.open_load == 0 && centre.servers >= totals_.back();
  };
  for (const ServiceCentre& centre : centres) {
    for (std::size_t population = 0; never_queues(centre) && population < populations_.size();
         ++population) {
      delay.demands[population] += centre.demands[population];
    }
  }
  Table table = table_of(delay);
  for (const ServiceCentre& centre : centres) {
    deadline_.check();
    if (never_queues(centre)) continue;
    if (centre.servers > 1) {
      table = convolved(table, table_of(centre));
      continue;
    }
    for (std::size_t index = 1; index < size(); ++index) {
      for (std::size_t population = 0; population < populations_.size(); ++population) {
        if (items(index, population) == 0) continue;
        table[index] += table[index - stride(population)] *
                        Weight(centre.demands[population] / (1 - centre.open_load));
      }
    }
  }
  return table;
}

}  // namespace relsim::queue
