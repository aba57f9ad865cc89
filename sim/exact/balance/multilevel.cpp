#include "sim/exact/balance/multilevel.hpp"

#include <algorithm>
#include <limits>

#include "sim/exact/balance/grouping.hpp"

namespace relsim {
namespace {

constexpr StateIndex coarsest_size = 60;
constexpr StateIndex within_group = std::numeric_limits<StateIndex>::max();
/// A level is visited twice when it is this much smaller, which keeps a cycle's work linear.
constexpr double shrinkage_for_second_visit = 3;

}  // namespace

AggregationLevel::AggregationLevel(const Chain& ways_in) : exit_rates_(ways_in.size()) {
  sources_.reserve(ways_in.transitions());
  rates_.reserve(ways_in.transitions());
  for (StateIndex state = 0; state < size(); ++state) {
    for (const auto& [source, rate] : ways_in.from(state)) {
      sources_.push_back(source);
      rates_.push_back(rate);
    }
    starts_.push_back(sources_.size());
  }
  sum_exit_rates();
}

double AggregationLevel::improve(Masses& masses, const Deadline& deadline) {
  if (size() <= coarsest_size) {
    eliminate(masses, deadline);
    return elimination_->work();
  }
  deadline.check();
  auto work = static_cast<double>(rates_.size() + 4 * masses.size());
  for (StateIndex state = 0; state < size(); ++state) relax(masses, state);
  if (!coarser_) {
    build_coarser();
    work *= 8;
  }
  const Masses before = aggregate(masses);
  Masses after = before;
  work += coarser_->improve(after, deadline);
  if (coarser_->shrinkage_ == 1 && !coarser_->elimination_) {
    work += coarser_->improve(after, deadline);
  }
  for (std::size_t group = 0; group < after.size(); ++group) after[group] /= before[group];
  for (StateIndex state = 0; state < size(); ++state) masses[state] *= after[group_of_[state]];
  for (StateIndex state = size(); state-- > 0;) relax(masses, state);
  return work;
}

Chain AggregationLevel::chain() const {
  Chain ways_in;
  std::vector<Transition> row;
  for (StateIndex state = 0; state < size(); ++state) {
    row.clear();
    for (std::size_t way = starts_[state]; way < starts_[state + 1]; ++way) {
      row.push_back({sources_[way], rates_[way]});
    }
    ways_in.add_state(row);
  }
  return ways_in.reversed();
}

void AggregationLevel::sum_exit_rates() {
  std::fill(exit_rates_.begin(), exit_rates_.end(), 0);
  for (std::size_t way = 0; way < rates_.size(); ++way) exit_rates_[sources_[way]] += rates_[way];
}

void AggregationLevel::relax(Masses& masses, StateIndex state) const {
  long double inflow = 0;
  for (std::size_t way = starts_[state]; way < starts_[state + 1]; ++way) {
    inflow += masses[sources_[way]] * rates_[way];
  }
  masses[state] = inflow / exit_rates_[state];
}

void AggregationLevel::eliminate(Masses& masses, const Deadline& deadline) {
  const Chain whole = chain();
  if (!elimination_) {
    elimination_ = Elimination::plan(whole, std::numeric_limits<double>::infinity(), deadline);
  }
  const std::vector<ExtendedRange> weights = elimination_->solve(whole, deadline);
  ExtendedRange total;
  for (const ExtendedRange weight : weights) total += weight;
  for (StateIndex state = 0; state < size(); ++state) {
    masses[state] = (weights[state] / total).extended();
  }
}

void AggregationLevel::build_coarser() {
  group_of_ = group_by_likeliest_steps(chain());
  std::vector<std::vector<Transition>> rows(*std::max_element(group_of_.begin(), group_of_.end()) +
                                            1);
  for (StateIndex state = 0; state < size(); ++state) {
    for (std::size_t way = starts_[state]; way < starts_[state + 1]; ++way) {
      rows[group_of_[state]].push_back({group_of_[sources_[way]], 1});
    }
  }
  Chain coarse;
  for (const auto& row : rows) coarse.add_state(row);
  coarser_ = std::make_unique<AggregationLevel>(coarse);
  const double shrinkage = shrinkage_ * static_cast<double>(rates_.size()) /
                           static_cast<double>(coarse.transitions() + 1);
  coarser_->shrinkage_ = shrinkage >= shrinkage_for_second_visit ? 1 : shrinkage;

  coarse_transition_.assign(rates_.size(), within_group);
  for (StateIndex state = 0; state < size(); ++state) {
    const StateIndex group = group_of_[state];
    const StateIndex* const all = coarser_->sources_.data();
    for (std::size_t way = starts_[state]; way < starts_[state + 1]; ++way) {
      const StateIndex source = group_of_[sources_[way]];
      if (source == group) continue;
      coarse_transition_[way] =
          static_cast<StateIndex>(std::lower_bound(all + coarser_->starts_[group],
                                                   all + coarser_->starts_[group + 1], source) -
                                  all);
    }
  }
}

Masses AggregationLevel::aggregate(const Masses& masses) {
  Masses group_masses(coarser_->size(), 0);
  for (StateIndex state = 0; state < size(); ++state) {
    group_masses[group_of_[state]] += masses[state];
  }
  std::vector<double> shares(size());
  for (StateIndex state = 0; state < size(); ++state) {
    shares[state] = static_cast<double>(masses[state] / group_masses[group_of_[state]]);
  }
  // A rate that underflowed to 0 could cut the chain of groups in two.
  std::vector<double>& coarse_rates = coarser_->rates_;
  std::fill(coarse_rates.begin(), coarse_rates.end(), std::numeric_limits<double>::min());
  for (std::size_t way = 0; way < rates_.size(); ++way) {
    if (coarse_transition_[way] == within_group) continue;
    coarse_rates[coarse_transition_[way]] += shares[sources_[way]] * rates_[way];
  }
  coarser_->sum_exit_rates();
  return group_masses;
}

}  // namespace relsim
