#include "sim/study/solutions.hpp"

#include <algorithm>

#include "sim/run/execution_context.hpp"
#include "sim/study/origin.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Probability> = 2;
template <>
inline constexpr int member_count<Exact> = 4;
template <>
inline constexpr int member_count<Approximation> = 2;
template <>
inline constexpr int member_count<Solution> = 4;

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

}  // namespace

std::vector<Solution> solutions_of(const Design& design, const Deadline& deadline) {
  const StoredAnswer<std::vector<Solution>> stored(design, std::nullopt);
  const Solution unsolved{std::nullopt, OutOfTime().what(), {}, true};
  std::vector<Solution> known =
      stored.find().value_or(std::vector(design.measures.size(), unsolved));
  if (std::ranges::none_of(known, &Solution::out_of_time)) return known;
  try {
    std::vector<Solution> found = design.model->solve(deadline);
    for (std::size_t i = 0; i < known.size(); ++i) {
      if (known[i].out_of_time) known[i] = std::move(found[i]);
    }
    stored.put_if_costly(known);
  } catch (const OutOfTime&) {
    // What was known stands.
  }
  return known;
}

std::vector<Probability> factors_of(const Design& design, std::size_t measure,
                                    const Deadline& deadline) {
  const StoredAnswer<std::vector<Probability>> stored(design, measure);
  if (auto known = stored.find()) return std::move(*known);
  std::vector<Probability> factors = design.model->solve_factors(measure, deadline);
  stored.put_if_costly(factors);
  return factors;
}

}  // namespace relsim
