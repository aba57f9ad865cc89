#include "sim/diagnosis/diagnose.hpp"

#include <algorithm>
#include <map>

#include <boost/dynamic_bitset.hpp>

#include "sim/exact/minimal_sets.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::diagnosis {
namespace {

using CheckSet = boost::dynamic_bitset<>;
using Signature = std::vector<int>;

CheckSet difference(const Signature& first, const Signature& second) {
  CheckSet checks(first.size());
  for (std::size_t check = 0; check < first.size(); ++check)
    checks[check] = first[check] != second[check];
  return checks;
}

VariableSet members(const CheckSet& checks) {
  VariableSet set;
  for (auto check = checks.find_first(); check != CheckSet::npos; check = checks.find_next(check)) {
    set.push_back(static_cast<DecisionDiagram::Variable>(check));
  }
  return set;
}

/// Whatever hits a set hits those that hold it, so they can go. `sets` has the smallest first.
std::vector<VariableSet> without_supersets(const std::vector<CheckSet>& sets,
                                           const Deadline& deadline) {
  std::vector<const CheckSet*> kept;
  std::vector<VariableSet> result;
  for (const CheckSet& set : sets) {
    deadline.check();
    if (std::any_of(kept.begin(), kept.end(),
                    [&](const CheckSet* other) { return other->is_subset_of(set); }))
      continue;
    kept.push_back(&set);
    result.push_back(members(set));
  }
  return result;
}

/// For the smallest set not yet hit, takes the check that hits most others; then drops spare ones.
VariableSet one_hitting_set(const std::vector<CheckSet>& sets) {
  std::vector<const CheckSet*> open;
  open.reserve(sets.size());
  for (const CheckSet& set : sets) open.push_back(&set);
  CheckSet chosen(sets.front().size());
  while (!open.empty()) {
    std::pair<std::ptrdiff_t, std::size_t> best;
    for (const std::size_t check : members(*open.front())) {
      const auto hits = std::count_if(open.begin(), open.end(),
                                      [&](const CheckSet* set) { return set->test(check); });
      best = std::max(best, {hits, check});
    }
    chosen.set(best.second);
    std::erase_if(open, [&](const CheckSet* set) { return set->test(best.second); });
  }
  for (const std::size_t check : members(chosen)) {
    chosen.reset(check);
    chosen[check] = !std::all_of(sets.begin(), sets.end(),
                                 [&](const CheckSet& set) { return set.intersects(chosen); });
  }
  return members(chosen);
}

Tests tests_for(const std::vector<CheckSet>& differences, const FaultTable& table,
                std::size_t max_listed, const Deadline& deadline) {
  Tests tests;
  MinimalSets found;
  try {
    found = minimal_hitting_sets(without_supersets(differences, deadline), max_listed, deadline);
  } catch (const NoExact& reason) {
    tests.unfinished = reason.what();
  } catch (const OutOfTime& reason) {
    tests.unfinished = reason.what();
  }
  if (!tests.unfinished.empty())
    found.smallest = {differences.empty() ? VariableSet() : one_hitting_set(differences)};
  tests.count = found.count;
  std::sort(found.smallest.begin(), found.smallest.end(),
            [](const VariableSet& a, const VariableSet& b) {
              return a.size() != b.size() ? a.size() < b.size() : a < b;
            });
  for (const VariableSet& set : found.smallest) {
    NameList& names = tests.listed.emplace_back();
    for (const std::size_t check : set) names.push_back(table.checks[check].name);
  }
  return tests;
}

/// Compares each of the first `leaders` states with every later one. Small sets come first.
std::vector<CheckSet> differences(const std::vector<Signature>& states, std::size_t leaders) {
  std::multimap<std::size_t, CheckSet> by_size;
  for (std::size_t first = 0; first < leaders; ++first) {
    for (std::size_t second = first + 1; second < states.size(); ++second) {
      CheckSet checks = difference(states[first], states[second]);
      const std::size_t size = checks.count();
      by_size.emplace(size, std::move(checks));
    }
  }
  std::vector<CheckSet> sets;
  sets.reserve(by_size.size());
  for (auto& entry : by_size) sets.push_back(std::move(entry.second));
  return sets;
}

}  // namespace

Diagnosis diagnose(const FaultTable& table, std::size_t max_listed, const Deadline& deadline,
                   bool is_known_faulty) {
  std::vector<Signature> distinct;
  std::vector<std::size_t> examples;
  std::vector<NameList> alike;
  for (std::size_t state = 0; state <= table.faults.size(); ++state) {
    Signature signature;
    for (const FaultTable::Check& check : table.checks) signature.push_back(check.outcomes[state]);
    const auto index = static_cast<std::size_t>(
        std::find(distinct.begin(), distinct.end(), signature) - distinct.begin());
    if (index == distinct.size()) {
      distinct.push_back(std::move(signature));
      examples.push_back(state);
    }
    alike.resize(distinct.size());
    if (state > 0) alike[index].push_back(table.faults[state - 1]);
  }
  Diagnosis diagnosis{alike.front()};
  std::copy_if(alike.begin() + 1, alike.end(), std::back_inserter(diagnosis.indistinguishable),
               [](const NameList& faults) { return faults.size() > 1; });
  if (!is_known_faulty) {
    diagnosis.detecting =
        tests_for(differences(distinct, 1), table, max_listed, deadline.share(0.5));
  } else if (alike.front().empty()) {
    distinct.erase(distinct.begin());
  }
  diagnosis.locating =
      tests_for(differences(distinct, distinct.size()), table, max_listed, deadline);
  Dictionary& dictionary = diagnosis.dictionary;
  if (!diagnosis.locating.listed.empty()) dictionary.checks = diagnosis.locating.listed.front();
  for (std::size_t i = alike.size() - distinct.size(); i < alike.size(); ++i)
    dictionary.entries.push_back({{}, i == 0 && !is_known_faulty, alike[i]});
  for (const std::string& name : dictionary.checks) {
    const FaultTable::Check& check =
        *std::ranges::find(table.checks, name, &FaultTable::Check::name);
    std::size_t i = alike.size() - distinct.size();
    for (Dictionary::Entry& entry : dictionary.entries)
      entry.readings.push_back(check.reading_in(examples[i++]));
  }
  return diagnosis;
}

}  // namespace relsim::diagnosis
