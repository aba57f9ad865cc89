#include "models/system/solve/markov/state_encoding.hpp"

#include <algorithm>

namespace relsim::system::solver {
namespace {

constexpr int roles = static_cast<int>(Role::next_shock) + 1;

int number_of(List list) {
  return static_cast<int>(list.owner) * roles + static_cast<int>(list.role);
}

}  // namespace

List StateEncoding::Run::where() const {
  return {static_cast<Role>(list % roles), static_cast<std::size_t>(list / roles)};
}

StateEncoding::StateEncoding(const State& state) {
  runs_.reserve(state.size() / 4);
  int list = 0;
  for (std::size_t at = 0; at + 3 < state.size(); at += 4) {
    list += state[at];
    runs_.push_back({list, {state[at + 1], state[at + 2]}, state[at + 3]});
  }
}

void StateEncoding::store(State& state) const {
  state.resize(4 * runs_.size());
  auto out = state.begin();
  int list = 0;
  for (const Run& run : runs_) {
    *out++ = run.list - list;  // Small numbers are stored in less room.
    *out++ = run.item.who;
    *out++ = run.item.phase;
    *out++ = run.count;
    list = run.list;
  }
}

std::span<const StateEncoding::Run> StateEncoding::operator[](List list) const {
  const std::size_t start = start_of(list);
  std::size_t end = start;
  while (end < runs_.size() && runs_[end].list == number_of(list)) ++end;
  return {runs_.data() + start, end - start};
}

int StateEncoding::count(List list) const {
  int total = 0;
  for (const Run& run : (*this)[list]) total += run.count;
  return total;
}

void StateEncoding::rename(const std::function<std::pair<List, Item>(const Run&)>& renamed) {
  for (Run& run : runs_) {
    const auto [list, item] = renamed(run);
    run = {number_of(list), item, run.count};
  }
  std::stable_sort(runs_.begin(), runs_.end(), [](const Run& a, const Run& b) {
    if (a.list != b.list) return a.list < b.list;
    return a.where().role == Role::at_work && a.item < b.item;
  });
}

Item StateEncoding::take(List list, int position, int count) {
  std::size_t run = start_of(list);
  while (position >= runs_[run].count) position -= runs_[run++].count;
  const Item item = runs_[run].item;
  runs_[run].count -= count;
  if (runs_[run].count == 0) {
    runs_.erase(runs_.begin() + static_cast<std::ptrdiff_t>(run));
    merge_with_previous(run);
  }
  return item;
}

void StateEncoding::insert(List list, int position, Item item, int count) {
  if (count == 0) return;
  auto at = runs_.begin() + static_cast<std::ptrdiff_t>(start_of(list));
  while (position > 0 && position >= at->count) position -= (at++)->count;
  if (position > 0) {
    at->count -= position;
    at = runs_.insert(at, {at->list, at->item, position}) + 1;
  }
  at = runs_.insert(at, {number_of(list), item, count});
  const auto run = static_cast<std::size_t>(at - runs_.begin());
  merge_with_previous(run + 1);
  merge_with_previous(run);
}

void StateEncoding::add(List list, Item item, int count) {
  int position = 0;
  for (const Run& run : (*this)[list]) position += run.item < item ? run.count : 0;
  insert(list, position, item, count);
}

void StateEncoding::clear(List list) {
  std::erase_if(runs_, [&](const Run& run) { return run.list == number_of(list); });
}

std::size_t StateEncoding::start_of(List list) const {
  const int number = number_of(list);
  const auto is_before = [number](const Run& run) { return run.list < number; };
  return static_cast<std::size_t>(std::partition_point(runs_.begin(), runs_.end(), is_before) -
                                  runs_.begin());
}

void StateEncoding::merge_with_previous(std::size_t run) {
  if (run == 0 || run >= runs_.size()) return;
  Run& previous = runs_[run - 1];
  if (previous.list != runs_[run].list || previous.item != runs_[run].item) return;
  previous.count += runs_[run].count;
  runs_.erase(runs_.begin() + static_cast<std::ptrdiff_t>(run));
}

}  // namespace relsim::system::solver
