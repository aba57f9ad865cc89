#include "sim/study/solutions.hpp"

#include <algorithm>
#include <cmath>

#include "sim/run/execution_context.hpp"
#include "sim/study/derived/values.hpp"
#include "sim/study/origin.hpp"
#include "sim/study/uncertain/exact_means.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Probability> = 2;
template <>
inline constexpr int member_count<Exact> = 4;
template <>
inline constexpr int member_count<Approximation> = 2;
template <>
inline constexpr int member_count<Solution> = 4;
template <>
inline constexpr int member_count<Spread::Driver> = 3;
template <>
inline constexpr int member_count<Spread> = 6;
template <>
inline constexpr int member_count<std::array<double, 3>> = 3;

namespace {

/// The place in the store for one answer about a design.
template <class Answer>
class StoredAnswer {
 public:
  StoredAnswer(const Design& design, std::optional<std::size_t> question)
      : store_(design.origin ? design.origin->context->store : nullptr),
        key_(store_ != nullptr ? digest_of(solution_key(design), question) : Digest()) {}

  [[nodiscard]] std::optional<Answer> find() const {
    const auto record = store_ != nullptr ? store_->find(key_) : nullptr;
    return record ? std::optional(from_bytes<Answer>(record->value)) : std::nullopt;
  }

  /// A search may solve millions of designs, each quicker to solve again than to store.
  void put_if_costly(const Answer& answer) const {
    constexpr double least_seconds = 1e-3;
    if (store_ == nullptr || wall_seconds() - start_ < least_seconds) return;
    store_->put(key_, Record::Kind::memo, to_bytes(answer));
  }

 private:
  Store* store_;
  Digest key_;
  double start_ = wall_seconds();
};

/// What is stored, with what `solve` adds to it.
template <class Solve>
std::vector<Solution> stored_or_solved(const Design& design, std::size_t count,
                                       const Solve& solve) {
  const StoredAnswer<std::vector<Solution>> stored(design, std::nullopt);
  const Solution unsolved{std::nullopt, OutOfTime().what(), {}, true};
  std::vector<Solution> known = stored.find().value_or(std::vector(count, unsolved));
  if (std::ranges::none_of(known, &Solution::out_of_time)) return known;
  try {
    std::vector<Solution> found = solve();
    for (std::size_t i = 0; i < known.size(); ++i) {
      if (known[i].out_of_time) known[i] = std::move(found[i]);
    }
    stored.put_if_costly(known);
  } catch (const OutOfTime&) {
    // What was known stands.
  }
  return known;
}

}  // namespace

std::vector<Solution> solutions_of(const Design& design, const Deadline& deadline) {
  if (design.uncertainty) {
    return stored_or_solved(design, design.measures.size(),
                            [&] { return exact_means(design, deadline); });
  }
  std::vector<Solution> terms =
      stored_or_solved(design, design.terms.size(), [&] { return design.model->solve(deadline); });
  for (Solution& term : terms) {
    if (!term.exact || !std::isinf(term.exact->value)) continue;
    term = {std::nullopt, "it is infinite (" + term.exact->method + ")"};
  }
  std::vector<Solution> solutions;
  solutions.reserve(design.measures.size());
  for (const MeasureRequest& measure : design.measures) {
    solutions.push_back(measure.derivation ? derived_solution(*measure.derivation, design, terms)
                                           : terms[measure.term]);
  }
  return solutions;
}

std::vector<std::optional<Spread>> spreads_of(const Design& design, const Deadline& deadline) {
  // An uncertain design has no factors, so their first place in the store is free.
  const StoredAnswer<std::vector<std::optional<Spread>>> stored(design, 0);
  if (auto known = stored.find()) return std::move(*known);
  try {
    std::vector<std::optional<Spread>> spreads = exact_spreads(design, deadline);
    stored.put_if_costly(spreads);
    return spreads;
  } catch (const OutOfTime&) {
    return std::vector<std::optional<Spread>>(design.measures.size());
  }
}

std::vector<Probability> factors_of(const Design& design, std::size_t measure,
                                    const Deadline& deadline) {
  const StoredAnswer<std::vector<Probability>> stored(design, design.measures[measure].term);
  if (auto known = stored.find()) return std::move(*known);
  std::vector<Probability> factors =
      design.model->solve_factors(design.measures[measure].term, deadline);
  stored.put_if_costly(factors);
  return factors;
}

}  // namespace relsim
