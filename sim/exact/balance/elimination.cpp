#include "sim/exact/balance/elimination.hpp"

#include <limits>
#include <numeric>
#include <utility>

#include "sim/exact/balance/ordering.hpp"

namespace relsim {
namespace {

constexpr StateIndex none = std::numeric_limits<StateIndex>::max();
/// A link takes at most 36 bytes.
constexpr std::size_t max_links = 30'000'000;

bool is_zero(double number) { return number == 0; }
bool is_zero(ExtendedRange number) { return number.is_zero(); }

/// Whether products and quotients of two such numbers keep all their digits.
bool is_safe(double number) { return number == 0 || (number > 1e-150 && number < 1e150); }
bool is_safe(ExtendedRange /*number*/) { return true; }

}  // namespace

/// For each link between a turn and a later one, what was left of it when that turn came.
template <class Number>
class Elimination::Factors {
 public:
  explicit Factors(const Elimination& plan)
      : plan_(plan),
        rates_in_(plan.later_.size()),
        shares_out_(plan.later_.size()),
        exit_rates_(plan.order_.size()),
        row_(plan.order_.size()),
        next_link_(plan.starts_) {}

  /// Returns false if a number has left the safe range.
  bool compute(const Chain& chain, const Deadline& deadline) {
    load_row(chain, 0);
    StateIndex current = 0;
    const auto advance_to = [&](StateIndex turn) {
      while (current < turn) {
        store_row(current++);
        load_row(chain, current);
        if (current % 16 == 0) deadline.check();
      }
    };
    // In a connected chain the last turn has links, so every row is reached.
    return plan_.each_link([&](StateIndex earlier, StateIndex turn) {
      advance_to(turn);
      pass_through(earlier);
      return safe_;
    });
  }

  /// Puts the states back in reverse order: what flows into each must flow out.
  [[nodiscard]] std::vector<ExtendedRange> weights() const {
    std::vector<ExtendedRange> result(plan_.order_.size());
    result[plan_.order_.back()] = ExtendedRange(1);
    for (std::size_t turn = result.size() - 1; turn-- > 0;) {
      ExtendedRange inflow;
      for (std::size_t link = plan_.starts_[turn]; link < plan_.starts_[turn + 1]; ++link) {
        inflow += result[plan_.order_[plan_.later_[link]]] * ExtendedRange(rates_in_[link]);
      }
      result[plan_.order_[turn]] = inflow / ExtendedRange(exit_rates_[turn]);
    }
    return result;
  }

 private:
  void load_row(const Chain& chain, StateIndex turn) {
    for (const auto& [to, rate] : chain.from(plan_.order_[turn])) {
      row_[plan_.turn_of_[to]] = Number(rate);
    }
  }

  /// Replaces the row's transition to an eliminated state by those that follow from there.
  void pass_through(StateIndex earlier) {
    const Number rate = std::exchange(row_[earlier], Number());
    rates_in_[next_link_[earlier]++] = rate;
    if (is_zero(rate)) return;
    safe_ = safe_ && is_safe(rate);
    const std::size_t end = plan_.starts_[earlier + 1];
    for (std::size_t link = plan_.starts_[earlier]; link < end; ++link) {
      row_[plan_.later_[link]] += rate * shares_out_[link];
    }
  }

  void store_row(StateIndex turn) {
    row_[turn] = Number();
    Number& exit_rate = exit_rates_[turn];
    for (std::size_t link = plan_.starts_[turn]; link < plan_.starts_[turn + 1]; ++link) {
      exit_rate += row_[plan_.later_[link]];
    }
    for (std::size_t link = plan_.starts_[turn]; link < plan_.starts_[turn + 1]; ++link) {
      const Number rate = std::exchange(row_[plan_.later_[link]], Number());
      shares_out_[link] = rate / exit_rate;
      safe_ = safe_ && is_safe(rate) && is_safe(shares_out_[link]);
    }
  }

  const Elimination& plan_;
  std::vector<Number> rates_in_, shares_out_, exit_rates_;
  std::vector<Number> row_;  ///< The rates out of the state whose turn it is, by turn.
  std::vector<std::size_t> next_link_;
  bool safe_ = true;
};

Elimination::Elimination(const Chain& chain, std::vector<StateIndex> order)
    : order_(std::move(order)), turn_of_(order_.size()), parent_(order_.size(), none) {
  for (StateIndex turn = 0; turn < chain.size(); ++turn) turn_of_[order_[turn]] = turn;
  const Chain backwards = chain.reversed();
  std::vector<StateIndex> ancestor(order_.size(), none);
  std::vector<Transition> earlier;
  for (StateIndex turn = 0; turn < chain.size(); ++turn) {
    earlier.clear();
    for (const Chain* direction : {&chain, &backwards}) {
      for (const Transition& way : direction->from(order_[turn])) {
        if (turn_of_[way.to] < turn) earlier.push_back({turn_of_[way.to], 1});
      }
    }
    earlier_neighbours_.add_state(earlier);
    // Liu's method: hang the root above each neighbour under this turn, shortening the paths.
    for (const Transition& neighbour : earlier) {
      for (StateIndex node = neighbour.to; node < turn;) {
        if (ancestor[node] == none) parent_[node] = turn;
        node = std::exchange(ancestor[node], turn);
      }
    }
  }
}

template <class Visit>
bool Elimination::each_link(const Visit& visit) const {
  const auto size = static_cast<StateIndex>(order_.size());
  std::vector<StateIndex> seen_at(size, none);
  std::vector<StateIndex> linked;
  for (StateIndex turn = 0; turn < size; ++turn) {
    seen_at[turn] = turn;
    for (const Transition& neighbour : earlier_neighbours_.from(turn)) {
      const auto known = static_cast<std::ptrdiff_t>(linked.size());
      for (StateIndex node = neighbour.to; seen_at[node] != turn; node = parent_[node]) {
        seen_at[node] = turn;
        linked.push_back(node);
      }
      std::reverse(linked.begin() + known, linked.end());
    }
    for (; !linked.empty(); linked.pop_back()) {
      if (!visit(linked.back(), turn)) return false;
    }
  }
  return true;
}

bool Elimination::count_links(double max_work, const Deadline& deadline) {
  starts_.assign(order_.size() + 1, 0);
  std::size_t links = 0;
  return each_link([&](StateIndex earlier, StateIndex /*turn*/) {
    // A turn with n links costs n^2.
    work_ += static_cast<double>(2 * starts_[earlier + 1]++ + 1);
    if (++links % (1 << 18) == 0) deadline.check();
    return work_ <= max_work && links <= max_links;
  });
}

void Elimination::list_links() {
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  later_.resize(starts_.back());
  std::vector<std::size_t> next = starts_;
  each_link([&](StateIndex earlier, StateIndex turn) {
    later_[next[earlier]++] = turn;
    return true;
  });
}

std::optional<Elimination> Elimination::plan(const Chain& chain, double max_work,
                                             const Deadline& deadline) {
  // Small chains and narrow ladders are done sooner than a better order is found.
  std::vector<StateIndex> last_first(chain.size());
  std::iota(last_first.rbegin(), last_first.rend(), 0);
  Elimination elimination(chain, std::move(last_first));
  const double cost_of_ordering = 1e4 + 100 * static_cast<double>(chain.transitions());
  if (!elimination.count_links(std::min(max_work, cost_of_ordering), deadline)) {
    elimination = Elimination(chain, minimum_degree_order(chain));
    if (!elimination.count_links(max_work, deadline)) return std::nullopt;
  }
  elimination.list_links();
  return elimination;
}

std::vector<ExtendedRange> Elimination::solve(const Chain& chain, const Deadline& deadline) const {
  if (Factors<double> quick(*this); quick.compute(chain, deadline)) return quick.weights();
  Factors<ExtendedRange> wide(*this);
  wide.compute(chain, deadline);
  return wide.weights();
}

}  // namespace relsim
